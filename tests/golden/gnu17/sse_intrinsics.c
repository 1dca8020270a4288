// Runs each intrinsic on every pair of some boundary values, and prints a hash of its results.
// not interpreted: some intrinsics are inline assembly
#include <cpuid.h>
#include <stdio.h>
#include <string.h>
#include <x86intrin.h>

#define INF __builtin_inf()
#define NAN __builtin_nan("")
enum { SAMPLES = 7, ORDERED = 6 };

static const unsigned long long integers[SAMPLES][2] = {
    {0, -1}, {0x7f80ff0001fe817e, 0x80007fffffff0001}, {0x8000800080008000, 0x7fffffff80000000},
    {0x0123456789abcdef, 0x00ff0100ff7fff80}, {5, 0x8000800080008000}, {16, 0x7f7f7f7f7f7f7f7f}, {1ull << 32, 63},
};
static const float singles[SAMPLES][4] = {
    {0, -0.f, 1, -1}, {-0.f, 0, 2.5, -3.5}, {2.5, 1e-40, 3e38, 0.1}, {3e9, -2147483648.f, INF, 2147483648.f},
    {-1.5, -INF, 0.5, 16777216}, {INF, 7, -3e38, 1}, {NAN, 1, NAN, -1},
};
static const double doubles[SAMPLES][2] = {
    {0, -0.}, {-0., 2.5}, {3.5, 1e-310}, {2147483647.5, -1e300}, {-1.5, -2147483648.5}, {INF, 0.1}, {NAN, NAN},
};

static unsigned hash;
static union { __m128i i[3]; __m64 half[6]; float f[12]; double d[6]; char c[48]; int n[12]; long long q[6]; } m;

static void absorb(const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 16777619;
}

/* An expression sees integers `a` and `b`, floats `s` and `t`, doubles `d` and `e`, and memory `m`. */
#define OPERANDS __m128i a, __m128i b, __m128 s, __m128 t, __m128d d, __m128d e
static void run(const char *name, void (*test)(OPERANDS), int samples) {
    hash = 1;
    for (int i = 0; i < samples; i++)
        for (int j = 0; j < samples; j++) {
            memcpy(m.i, integers[j], 16), memcpy(m.i + 1, singles[j], 16), memcpy(m.i + 2, doubles[j], 16);
            test(_mm_loadu_si128((const void *)integers[i]), m.i[0], _mm_loadu_ps(singles[i]),
                 _mm_load_ps(m.f + 4), _mm_loadu_pd(doubles[i]), _mm_load_pd(m.d + 4));
            absorb(&m, sizeof m);
        }
    printf("%s %08x\n", name, hash);
}

#define TEST(number, name, samples, ...) \
    static void test##number(OPERANDS) { __auto_type result = (__VA_ARGS__); absorb(&result, sizeof result); } \
    __attribute__((constructor(1000 + number))) static void run##number(void) { run(name, test##number, samples); }
#define NUMBERED(...) TEST(__VA_ARGS__)
#define T(name, ...) NUMBERED(__COUNTER__, #name, SAMPLES, _mm_##name(__VA_ARGS__))
#define STORE(name, ...) NUMBERED(__COUNTER__, #name, SAMPLES, (_mm_##name(__VA_ARGS__), 0))
#define FOUR(name) T(name##_ps, s, t) T(name##_ss, s, t) T(name##_pd, d, e) T(name##_sd, d, e)
#define TWO(name) T(name##_ps, s, t) T(name##_pd, d, e)
#define ONE(name) T(name##_ps, s) T(name##_pd, d)
/* Some versions of gcc let a NaN compare as equal here, against Intel's manual. */
#define COMI(name, ...) NUMBERED(__COUNTER__, #name, ORDERED, _mm_##name(__VA_ARGS__))
#define ORDER(name) COMI(comi##name##_ss, s, t) COMI(ucomi##name##_ss, s, t) COMI(comi##name##_sd, d, e) COMI(ucomi##name##_sd, d, e)
#define I(name) T(name, a, b)
#define SIZES(name) I(name##_epi8) I(name##_epi16) I(name##_epi32)
#define SATURATING(name) I(name##_epi8) I(name##_epu8) I(name##_epi16) I(name##_epu16)
#define SHIFT(name, lanes) I(name##lanes) T(name##i##lanes, a, 7) T(name##i##lanes, a, 64) T(name##i##lanes, a, m.c[0] & 127)
#define IMMEDIATES(name, ...) T(name, __VA_ARGS__, 0) T(name, __VA_ARGS__, 1) T(name, __VA_ARGS__, 2) T(name, __VA_ARGS__, 3)
#define PATTERNS(name, ...) T(name, __VA_ARGS__, 0) T(name, __VA_ARGS__, 0x1b) T(name, __VA_ARGS__, _MM_SHUFFLE(2, 3, 1, 2))
#define MEMORY(p, s, at, value) \
    T(load_##p, at) T(loadu_##p, at + 0) T(loadr_##p, at) T(load_##s, at) T(load1_##p, at) T(load_##p##1, at) \
    T(set_##s, *(at)) T(set1_##p, *(at)) T(set_##p##1, *(at)) T(setzero_##p) \
    STORE(store_##p, at, value) STORE(storeu_##p, at - 1, value) STORE(storer_##p, at, value) STORE(store_##s, at, value) \
    STORE(store1_##p, at, value) STORE(store_##p##1, at, value) STORE(stream_##p, at, value)
#define SCALARS(s, value) \
    T(cvt##s##_si32, value) T(cvtt##s##_si32, value) T(cvt##s##_si64, value) T(cvtt##s##_si64, value) \
    T(cvtsi32_##s, value, m.n[0]) T(cvtsi64_##s, value, m.q[0])
#define EIGHT(at) (at)[0], (at)[1], (at)[2], (at)[3], (at)[4], (at)[5], (at)[6], (at)[7]

FOUR(add) FOUR(sub) FOUR(mul) FOUR(div) FOUR(min) FOUR(max)
FOUR(cmpeq) FOUR(cmpneq) FOUR(cmplt) FOUR(cmple) FOUR(cmpgt) FOUR(cmpge)
FOUR(cmpnlt) FOUR(cmpnle) FOUR(cmpngt) FOUR(cmpnge) FOUR(cmpord) FOUR(cmpunord)
ORDER(eq) ORDER(neq) ORDER(lt) ORDER(le) ORDER(gt) ORDER(ge)
TWO(and) TWO(or) TWO(xor) TWO(andnot) TWO(unpacklo) TWO(unpackhi) ONE(sqrt) ONE(movemask)
T(sqrt_ss, s) T(sqrt_sd, d, e) T(move_ss, s, t) T(move_sd, d, e) T(movelh_ps, s, t) T(movehl_ps, s, t)
PATTERNS(shuffle_ps, s, t) IMMEDIATES(shuffle_pd, d, e)
MEMORY(ps, ss, m.f + 4, s) MEMORY(pd, sd, m.d + 4, d) SCALARS(ss, s) SCALARS(sd, d)
T(set_ps, s[0], s[1], t[2], t[3]) T(setr_ps, s[0], s[1], t[2], t[3]) T(set_pd, d[0], e[1]) T(setr_pd, d[0], e[1])
T(loadh_pi, s, m.half) T(loadl_pi, s, m.half) T(loadh_pd, d, m.d + 5) T(loadl_pd, d, m.d + 5)
STORE(storeh_pi, m.half, s) STORE(storel_pi, m.half, s) STORE(storeh_pd, m.d, d) STORE(storel_pd, m.d, d)
T(cvtss_f32, s) T(cvtsd_f64, d) T(cvtsd_ss, s, e) T(cvtss_sd, d, t) T(cvtps_pd, s) T(cvtpd_ps, d)
T(cvtepi32_ps, a) T(cvtepi32_pd, a) T(cvtps_epi32, s) T(cvtpd_epi32, d) T(cvttps_epi32, s) T(cvttpd_epi32, d)
T(cvtsi128_si32, a) T(cvtsi128_si64, a) T(cvtsi32_si128, m.n[0]) T(cvtsi64_si128, m.q[0])
T(castpd_ps, d) T(castpd_si128, d) T(castps_pd, s) T(castps_si128, s) T(castsi128_ps, a) T(castsi128_pd, a)

SIZES(add) SIZES(sub) SIZES(unpacklo) SIZES(unpackhi) SIZES(cmpeq) SIZES(cmpgt) SIZES(cmplt)
I(add_epi64) I(sub_epi64) I(unpacklo_epi64) I(unpackhi_epi64) SATURATING(adds) SATURATING(subs)
I(and_si128) I(or_si128) I(xor_si128) I(andnot_si128) I(avg_epu8) I(avg_epu16) I(sad_epu8)
I(mullo_epi16) I(mulhi_epi16) I(mulhi_epu16) I(mul_epu32) I(madd_epi16)
I(min_epi16) I(max_epi16) I(min_epu8) I(max_epu8) I(packs_epi16) I(packs_epi32) I(packus_epi16)
SHIFT(sll, _epi16) SHIFT(sll, _epi32) SHIFT(sll, _epi64) SHIFT(sra, _epi16)
SHIFT(srl, _epi16) SHIFT(srl, _epi32) SHIFT(srl, _epi64) SHIFT(sra, _epi32)
T(slli_si128, a, 3) T(slli_si128, a, 16) T(srli_si128, a, 15) T(srli_si128, a, 200) T(bslli_si128, a, 0) T(bsrli_si128, a, 8)
PATTERNS(shuffle_epi32, a) PATTERNS(shufflelo_epi16, a) PATTERNS(shufflehi_epi16, a)
IMMEDIATES(extract_epi16, a) T(extract_epi16, a, 7) IMMEDIATES(insert_epi16, a, m.n[0]) T(insert_epi16, a, -2, 7)
T(movemask_epi8, a) T(move_epi64, a) T(setzero_si128)
T(set_epi8, EIGHT(m.c), EIGHT(m.c + 8)) T(setr_epi8, EIGHT(m.c), EIGHT(m.c + 8)) T(set_epi16, EIGHT(m.n)) T(setr_epi16, EIGHT(m.n))
T(set_epi32, m.n[0], 1, m.n[2], -3) T(setr_epi32, 0, 1, 2, -3) T(set_epi64x, m.q[0], m.q[1])
T(set1_epi8, m.c[0]) T(set1_epi16, m.n[0]) T(set1_epi16, -2) T(set1_epi32, m.n[0]) T(set1_epi64x, m.q[0])
T(load_si128, m.i) T(loadu_si128, (void *)(m.c + 1)) T(loadl_epi64, m.i)
T(loadu_si64, m.c + 1) T(loadu_si32, m.c + 1) T(loadu_si16, m.c + 1)
STORE(store_si128, m.i, a) STORE(storeu_si128, (void *)(m.c + 1), a) STORE(storel_epi64, m.i, a)
STORE(storeu_si64, m.c + 1, a) STORE(storeu_si32, m.c + 1, a) STORE(storeu_si16, m.c + 1, a)
STORE(stream_si128, m.i, a) STORE(stream_si32, m.n, 5) STORE(stream_si64, m.q, -5) STORE(maskmoveu_si128, a, b, m.c + 3)
STORE(sfence) STORE(lfence) STORE(mfence) STORE(pause) STORE(clflush, m.c) STORE(prefetch, m.c, _MM_HINT_T0)

int main(void) {
    static volatile float half = 2.5;
    __m128 x = _mm_setr_ps(4, 16, 0.25, 1), y = x + x, z = y + y, w = z + z;
    unsigned a, b, c, d;
    /* Processors differ in the last bits of these. */
    printf("%.2f %.2f %.1f %.1f\n", _mm_rcp_ps(x)[0], _mm_rsqrt_ps(x)[1], _mm_rcp_ss(x)[1], _mm_rsqrt_ss(x)[0]);
    _MM_TRANSPOSE4_PS(x, y, z, w);
    printf("%g %g %g %g\n", x[1], y[2], z[3], w[0]);
    _MM_SET_ROUNDING_MODE(_MM_ROUND_UP);
    printf("%d %x\n", _mm_cvtss_si32(_mm_set_ss(half)), _MM_GET_ROUNDING_MODE());
    void *block = _mm_malloc(100, 256);
    printf("%zu\n", (size_t)block % 256);
    _mm_free(block);
    printf("%d %d\n", __get_cpuid(1, &a, &b, &c, &d) && d & bit_SSE2, __get_cpuid(0x7fffffff, &a, &b, &c, &d));
    printf("%d\n", __rdtsc() != 0);
}
