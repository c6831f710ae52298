//! The serialised form of [`ModInt`]: its canonical residue.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{ModInt, ModulusSource};

impl<M: ModulusSource<Word: Serialize>> Serialize for ModInt<M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.value.serialize(serializer)
    }
}

impl<'de, M: ModulusSource<Word: Deserialize<'de>> + Default> Deserialize<'de> for ModInt<M> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = M::Word::deserialize(deserializer)?;
        let source = M::default();
        let modulus = source.modulus();
        if value > modulus.max_residue() {
            return Err(D::Error::custom(format_args!(
                "the residue {value} is not below the modulus {modulus}"
            )));
        }
        Ok(Self { value, source })
    }
}
