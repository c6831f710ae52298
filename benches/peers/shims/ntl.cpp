// NTL's transform and polynomial product modulo a transform prime, and its factoring modulo 2,
// behind a C interface.

#include <NTL/FFT.h>
#include <NTL/GF2XFactoring.h>
#include <NTL/lzz_pX.h>

struct Work {
    NTL::zz_pContext context;
    NTL::zz_pX a, b, out;
};

struct Binary {
    NTL::GF2X f;
    NTL::vec_pair_GF2X_long factors;
};

static void load(NTL::zz_pX &poly, const long *coefficients, long len)
{
    poly.SetLength(len);
    for (long i = 0; i < len; i++)
        poly[i] = coefficients[i];
}

extern "C" {

Work *shim_ntl_new(long prime, const long *a, long a_len, const long *b, long b_len)
{
    NTL::zz_p::UserFFTInit(prime);
    Work *work = new Work;
    work->context.save();
    load(work->a, a, a_len);
    load(work->b, b, b_len);
    work->a.normalize();
    work->b.normalize();
    return work;
}

void shim_ntl_mul(Work *work)
{
    work->context.restore();
    NTL::mul(work->out, work->a, work->b);
}

long shim_ntl_coefficient(const Work *work, long index)
{
    return NTL::rep(NTL::coeff(work->out, index));
}

void shim_ntl_forward(Work *work, long *values, long log_len)
{
    work->context.restore();
    NTL::FFTFwd(values, values, log_len, *NTL::zz_pInfo->p_info);
}

void shim_ntl_free(Work *work)
{
    delete work;
}

Binary *shim_ntl_binary_new(const long *coefficients, long len)
{
    Binary *work = new Binary;
    for (long i = 0; i < len; i++)
        NTL::SetCoeff(work->f, i, coefficients[i]);
    return work;
}

long shim_ntl_binary_factor(Binary *work)
{
    NTL::CanZass(work->factors, work->f);
    return work->factors.length();
}

// Writes the coefficients of one factor, and returns its multiplicity.
long shim_ntl_binary_read(const Binary *work, long index, long *coefficients)
{
    const NTL::GF2X &factor = work->factors[index].a;
    for (long i = 0; i <= NTL::deg(factor); i++)
        coefficients[i] = NTL::rep(NTL::coeff(factor, i));
    return work->factors[index].b;
}

void shim_ntl_binary_free(Binary *work)
{
    delete work;
}
}
