# Most of FLINT's build goes to modules that no comparison reaches: real and complex balls, exact
# reals, p-adics, number fields and polynomials in several variables. Those are not optimised.
unreached := acb* acf arb* arf mag ca ca_* calcium qqbar fexpr* *mpoly* *adic* nf nf_elem \
    dirichlet dlog hypgeom bernoulli gr_special gr_ore_poly fq_zech* fq_default*
$(foreach module,$(notdir $(wildcard $(addprefix src/,$(unreached)))),$(eval $(module)_CFLAGS := -O0))
