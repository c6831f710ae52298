/* The parts of FLINT that its Rust bindings leave out. */

#include <flint/flint.h>

#if !FLINT_HAVE_FFT_SMALL
#error "FLINT was built without fft_small, and is no fair peer. It needs AVX2 or NEON; build through `cargo xtask`."
#endif

#include <flint/fft_small.h>
#include <flint/mpn_extras.h>
#include <flint/nmod_vec.h>

void shim_mpn_mul(ulong *out, const ulong *a, slong a_len, const ulong *b, slong b_len)
{
    if (a_len == b_len)
        flint_mpn_mul_n(out, a, b, a_len);
    else
        flint_mpn_mul(out, a, a_len, b, b_len);
}

void shim_mpn_sqr(ulong *out, const ulong *a, slong len)
{
    flint_mpn_sqr(out, a, len);
}

ulong shim_vec_dot(const ulong *a, const ulong *b, slong len, const nmod_t *mod)
{
    return _nmod_vec_dot(a, b, len, *mod, _nmod_vec_dot_params(len, *mod));
}

sd_fft_ctx_struct *shim_sd_fft_new(ulong prime)
{
    sd_fft_ctx_struct *context = flint_malloc(sizeof *context);
    sd_fft_ctx_init_prime(context, prime);
    return context;
}

void shim_sd_fft_free(sd_fft_ctx_struct *context)
{
    sd_fft_ctx_clear(context);
    flint_free(context);
}
