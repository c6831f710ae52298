// Runs the module built from `wasm_program.rs`, and compares its results with JavaScript's BigInt.
// Usage: node wasm_driver.mjs MODULE

import { readFileSync } from "node:fs";

let input = [];
let output = [];
const host = {
  read_word: () => input.pop(),
  write_word: (word) => output.push(BigInt.asUintN(64, word)),
  fail() {
    throw new Error(Buffer.from(results().pop().map(Number)).toString());
  },
};
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
instance.exports.report_panics();

// Lists of words cross the boundary, each after its length.
function results() {
  const lists = [];
  for (let at = 0; at < output.length; at += 1 + Number(output[at])) {
    lists.push(output.slice(at + 1, at + 1 + Number(output[at])));
  }
  return lists;
}

let count = 0;
function check(name, operands, expected, canonical = (lists) => lists) {
  input = operands.flatMap((list) => [BigInt(list.length), ...list]).reverse();
  output = [];
  instance.exports[name]();
  if (canonical(results()).join(";") !== canonical(expected).join(";")) {
    throw new Error(`${name} is wrong for operands of ${operands.map((list) => list.length)} words`);
  }
  count += 1;
}

// Knuth's MMIX generator.
let state = 1n;
const word = () => (state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n));
const range = (length) => Array.from({ length }, (_, i) => BigInt(i));
// No entry is zero, so no result has a leading zero.
const random = (length, bound) => range(length).map(() => 1n + (word() % (bound - 1n)));

// Little-endian digits of `width` hexadecimal places each.
const pack = (digits, width) =>
  BigInt("0x0" + digits.map((digit) => digit.toString(16).padStart(width, "0")).reverse().join(""));
function unpack(n, width) {
  const hex = n.toString(16);
  const padded = hex.padStart(Math.ceil(hex.length / width) * width, "0");
  return padded.match(new RegExp(`.{${width}}`, "g")).reverse().map((digit) => BigInt("0x" + digit));
}

// The lengths reach from the schoolbook methods to the FFT-based ones.
const limbs = (n) => unpack(n, 16);
for (const length of [2, 40, 700, 6000]) {
  // The top bits are set, so that a product fills all its limbs.
  const [a, b] = [2 * length + 1, length].map((n) => pack([...random(n - 1, 2n ** 64n), 2n ** 64n - 59n], 16));
  const decimal = [...Buffer.from(a.toString())].map(BigInt);
  check("integer_mul", [limbs(a), limbs(b)], [limbs(a * b)]);
  check("integer_div_rem", [limbs(a), limbs(b)], [limbs(a / b), limbs(a % b)]);
  check("integer_to_decimal", [limbs(a)], [decimal]);
  check("integer_from_decimal", [decimal], [limbs(a)]);
}

// Kronecker substitution, with 160 bits for each coefficient.
const multiply = (f, g, p) => unpack(pack(f, 40) * pack(g, 40), 40).map((c) => c % p);
for (const p of [998244353n, 1000000007n, 2n ** 64n - 59n]) {
  for (const length of [5, 100, 1500]) {
    const [quotient, divisor, remainder] = [length + 3, length, length - 1].map((n) => random(n, p));
    const product = multiply(quotient, divisor, p);
    const dividend = product.map((c, i) => (c + (remainder[i] ?? 0n)) % p);
    check("polynomial_mul", [[p], quotient, divisor], [product]);
    check("polynomial_div_rem", [[p], dividend, divisor], [quotient, remainder]);
  }
}

function checkFactors(p, unit, factors) {
  const product = factors.reduce((f, g) => multiply(f, g, p), [unit]);
  const sorted = ([first, ...rest]) => [first, ...rest.map(String).sort()];
  check("polynomial_factor", [[p], product], [[unit], ...factors], sorted);
}

// 3 generates the units modulo p = 119 · 2^23 + 1. So for odd e, x^(2^k) - 3^e is irreducible.
const p = 998244353n;
const binomial = (degree, e) => [p - 3n ** e, ...Array(degree - 1).fill(0n), 1n];
const shapes = [[1, 1n], [1, 1n], [1, 2n], [2, 1n], [2, 3n], [8, 5n], [8, 5n], [8, 7n], [32, 1n], [32, 9n]];
checkFactors(p, 5n, shapes.map(([degree, e]) => binomial(degree, e)));

// Irreducible over GF(2): x + 1, x² + x + 1, the polynomial of AES, and two primitive trinomials.
const binary = (...degrees) => range(degrees[0] + 1).map((i) => BigInt(degrees.includes(Number(i))));
checkFactors(2n, 1n, [binary(1, 0), binary(1, 0), binary(2, 1, 0), binary(8, 4, 3, 1, 0), binary(31, 3, 0), binary(31, 6, 0)]);

console.log(`${count} results are right under Node ${process.versions.node}`);
