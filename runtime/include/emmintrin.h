/* SSE2: two doubles, or 16 bytes of integers. What needs the MMX registers is left out. */
#pragma once

#include <xmmintrin.h>

typedef double __m128d __attribute__((__vector_size__(16), __may_alias__));
typedef double __m128d_u __attribute__((__vector_size__(16), __may_alias__, __aligned__(1)));
typedef long long __m128i __attribute__((__vector_size__(16), __may_alias__));
typedef long long __m128i_u __attribute__((__vector_size__(16), __may_alias__, __aligned__(1)));
typedef double __v2df __attribute__((__vector_size__(16)));
typedef unsigned long long __v2du __attribute__((__vector_size__(16)));
typedef unsigned __v4su __attribute__((__vector_size__(16)));
typedef short __v8hi __attribute__((__vector_size__(16)));
typedef unsigned short __v8hu __attribute__((__vector_size__(16)));
typedef char __v16qi __attribute__((__vector_size__(16)));
typedef signed char __v16qs __attribute__((__vector_size__(16)));
typedef unsigned char __v16qu __attribute__((__vector_size__(16)));
typedef int __mm_long __attribute__((__may_alias__, __aligned__(1)));
typedef unsigned short __mm_short __attribute__((__may_alias__, __aligned__(1)));

/* Doubles */

__MM __m128d _mm_setr_pd(double __a, double __b) { return (__m128d){__a, __b}; }
__MM __m128d _mm_set_pd(double __b, double __a) { return (__m128d){__a, __b}; }
__MM __m128d _mm_set1_pd(double __x) { return (__m128d){__x, __x}; }
__MM __m128d __mm_reverse_pd(__m128d __a) { return __MM_PICK(__a, __a, 1, 0); }
__MM __m128d _mm_move_sd(__m128d __a, __m128d __b) { return __MM_PICK(__a, __b, 2, 1); }
__MM __m128d _mm_unpacklo_pd(__m128d __a, __m128d __b) { return __MM_PICK(__a, __b, 0, 2); }
__MM __m128d _mm_unpackhi_pd(__m128d __a, __m128d __b) { return __MM_PICK(__a, __b, 1, 3); }

__MM_FLOATING(__m128d, double, _pd, _sd)
__MM_CONVERSIONS(__m128d, sd)

#define _MM_SHUFFLE2(b, a) ((b) << 1 | (a))
#define _mm_shuffle_pd(a, b, n) __MM_PICK((__m128d)(a), (__m128d)(b), (n) & 1, 2 + ((n) >> 1 & 1))

__MM __m128d _mm_sqrt_sd(__m128d __a, __m128d __b) { return _mm_move_sd(__a, _mm_sqrt_pd(__b)); }
__MM __m128d _mm_loadl_pd(__m128d __a, const double *__from) { return (__m128d)_mm_loadl_pi((__m128)__a, (const __m64 *)__from); }
__MM __m128d _mm_loadh_pd(__m128d __a, const double *__from) { return (__m128d)_mm_loadh_pi((__m128)__a, (const __m64 *)__from); }
__MM void _mm_storel_pd(double *__to, __m128d __a) { *__to = __a[0]; }
__MM void _mm_storeh_pd(double *__to, __m128d __a) { *__to = __a[1]; }

/* Conversions and casts */

#define __MM_UNARY(__To, __name, __From, __value) __MM __To __name(__From __a) { return (__To)(__value); }
__MM_UNARY(__m128, _mm_cvtepi32_ps, __m128i, __builtin_sse_to_float((__v4si)__a))
__MM_UNARY(__m128d, _mm_cvtepi32_pd, __m128i, __builtin_sse_to_double((__v4si)__a))
__MM_UNARY(__m128, _mm_cvtpd_ps, __m128d, __builtin_sse_to_float(__a))
__MM_UNARY(__m128d, _mm_cvtps_pd, __m128, __builtin_sse_to_double(__a))
__MM_UNARY(__m128i, _mm_cvtps_epi32, __m128, __builtin_sse_round(__a))
__MM_UNARY(__m128i, _mm_cvtpd_epi32, __m128d, __builtin_sse_round(__a))
__MM_UNARY(__m128i, _mm_cvttps_epi32, __m128, __builtin_sse_truncate(__a))
__MM_UNARY(__m128i, _mm_cvttpd_epi32, __m128d, __builtin_sse_truncate(__a))
__MM_UNARY(double, _mm_cvtsd_f64, __m128d, __a[0])
__MM_UNARY(int, _mm_cvtsi128_si32, __m128i, ((__v4si)__a)[0])
__MM_UNARY(long long, _mm_cvtsi128_si64, __m128i, __a[0])
__MM_UNARY(__m128i, _mm_cvtsi32_si128, int, (__v4si){__a})
__MM_UNARY(__m128i, _mm_cvtsi64_si128, long long, (__v2di){__a})
__MM_UNARY(__m128, _mm_castpd_ps, __m128d, __a)
__MM_UNARY(__m128, _mm_castsi128_ps, __m128i, __a)
__MM_UNARY(__m128d, _mm_castps_pd, __m128, __a)
__MM_UNARY(__m128d, _mm_castsi128_pd, __m128i, __a)
__MM_UNARY(__m128i, _mm_castps_si128, __m128, __a)
__MM_UNARY(__m128i, _mm_castpd_si128, __m128d, __a)
__MM __m128 _mm_cvtsd_ss(__m128 __a, __m128d __b) { return _mm_move_ss(__a, _mm_cvtpd_ps(__b)); }
__MM __m128d _mm_cvtss_sd(__m128d __a, __m128 __b) { return _mm_move_sd(__a, _mm_cvtps_pd(__b)); }

#define _mm_cvtsd_si64x _mm_cvtsd_si64
#define _mm_cvttsd_si64x _mm_cvttsd_si64
#define _mm_cvtsi64x_sd _mm_cvtsi64_sd
#define _mm_cvtsi64x_si128 _mm_cvtsi64_si128
#define _mm_cvtsi128_si64x _mm_cvtsi128_si64

/* Integers. `__L` is the vector type whose lanes an operation sees. */

#define __MM_INTEGER(__name, __L, __value) \
    __MM __m128i __name(__m128i __x, __m128i __y) { \
        __L __a = (__L)__x, __b = (__L)__y; \
        return (__m128i)(__value); \
    }
#define __MM_ANY_SIZE(__n, __L, ...) \
    __MM_INTEGER(_mm_add_epi##__n, __L, __a + __b) \
    __MM_INTEGER(_mm_sub_epi##__n, __L, __a - __b) \
    __MM_INTEGER(_mm_unpacklo_epi##__n, __L, __builtin_shuffle(__a, __b, (__L){__VA_ARGS__})) \
    __MM_INTEGER(_mm_unpackhi_epi##__n, __L, __builtin_shuffle(__a, __b, (__L){__VA_ARGS__} + 64 / __n))
#define __MM_COMPARISONS(__n, __L) \
    __MM_INTEGER(_mm_cmpeq_epi##__n, __L, __a == __b) \
    __MM_INTEGER(_mm_cmpgt_epi##__n, __L, __a > __b) \
    __MM_INTEGER(_mm_cmplt_epi##__n, __L, __a < __b)
#define __MM_BUILTIN(__name, __L, __builtin) __MM_INTEGER(__name, __L, __builtin_sse_##__builtin(__a, __b))
#define __MM_SATURATING(__lanes, __L) \
    __MM_BUILTIN(_mm_adds##__lanes, __L, add_saturating) \
    __MM_BUILTIN(_mm_subs##__lanes, __L, subtract_saturating)
/* A count of all a lane's bits or more leaves none of them. */
#define __MM_SHIFT(__name, __lanes, __L, __direction) \
    __MM __m128i __name##i##__lanes(__m128i __a, int __count) { \
        return (__m128i)__builtin_sse_shift##__direction((__L)__a, __count); \
    } \
    __MM __m128i __name##__lanes(__m128i __a, __m128i __count) { \
        return __name##i##__lanes(__a, (unsigned long long)__count[0] < 64 ? __count[0] : 64); \
    }

__MM_ANY_SIZE(8, __v16qu, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23)
__MM_ANY_SIZE(16, __v8hu, 0, 8, 1, 9, 2, 10, 3, 11)
__MM_ANY_SIZE(32, __v4su, 0, 4, 1, 5)
__MM_ANY_SIZE(64, __v2du, 0, 2)
__MM_COMPARISONS(8, __v16qs)
__MM_COMPARISONS(16, __v8hi)
__MM_COMPARISONS(32, __v4si)
__MM_SATURATING(_epi8, __v16qs)
__MM_SATURATING(_epu8, __v16qu)
__MM_SATURATING(_epi16, __v8hi)
__MM_SATURATING(_epu16, __v8hu)
__MM_SHIFT(_mm_sll, _epi16, __v8hu, _left)
__MM_SHIFT(_mm_sll, _epi32, __v4su, _left)
__MM_SHIFT(_mm_sll, _epi64, __v2du, _left)
__MM_SHIFT(_mm_srl, _epi16, __v8hu, _right)
__MM_SHIFT(_mm_srl, _epi32, __v4su, _right)
__MM_SHIFT(_mm_srl, _epi64, __v2du, _right)
__MM_SHIFT(_mm_sra, _epi16, __v8hi, _right)
__MM_SHIFT(_mm_sra, _epi32, __v4si, _right)
__MM_INTEGER(_mm_and_si128, __v2du, __a & __b)
__MM_INTEGER(_mm_or_si128, __v2du, __a | __b)
__MM_INTEGER(_mm_xor_si128, __v2du, __a ^ __b)
__MM_INTEGER(_mm_mullo_epi16, __v8hu, __a * __b)
__MM_BUILTIN(_mm_andnot_si128, __v2du, and_not)
__MM_BUILTIN(_mm_mulhi_epi16, __v8hi, multiply_high)
__MM_BUILTIN(_mm_mulhi_epu16, __v8hu, multiply_high)
__MM_BUILTIN(_mm_mul_epu32, __v4su, multiply_even)
__MM_BUILTIN(_mm_madd_epi16, __v8hi, multiply_add)
__MM_BUILTIN(_mm_min_epi16, __v8hi, min)
__MM_BUILTIN(_mm_max_epi16, __v8hi, max)
__MM_BUILTIN(_mm_min_epu8, __v16qu, min)
__MM_BUILTIN(_mm_max_epu8, __v16qu, max)
__MM_BUILTIN(_mm_avg_epu8, __v16qu, average)
__MM_BUILTIN(_mm_avg_epu16, __v8hu, average)
__MM_BUILTIN(_mm_sad_epu8, __v16qu, sum_of_differences)
__MM_BUILTIN(_mm_packs_epi16, __v8hi, pack_signed)
__MM_BUILTIN(_mm_packs_epi32, __v4si, pack_signed)
__MM_BUILTIN(_mm_packus_epi16, __v8hi, pack_unsigned)
__MM_UNARY(int, _mm_movemask_epi8, __m128i, __builtin_sse_sign_bits((__v16qu)__a))
__MM_UNARY(__m128i, _mm_move_epi64, __m128i, __MM_PICK(__a, (__m128i){0}, 0, 2))

#define __MM_FOUR(first, n) first + ((n) & 3), first + ((n) >> 2 & 3), first + ((n) >> 4 & 3), first + ((n) >> 6 & 3)
#define _mm_shuffle_epi32(a, n) ((__m128i)__builtin_shuffle((__v4si)(a), (__v4si){__MM_FOUR(0, n)}))
#define _mm_shufflelo_epi16(a, n) ((__m128i)__builtin_shuffle((__v8hi)(a), (__v8hi){__MM_FOUR(0, n), 4, 5, 6, 7}))
#define _mm_shufflehi_epi16(a, n) ((__m128i)__builtin_shuffle((__v8hi)(a), (__v8hi){0, 1, 2, 3, __MM_FOUR(4, n)}))
#define _mm_slli_si128(a, n) __builtin_sse_shift_bytes((__m128i)(a), (n) & 255)
#define _mm_srli_si128(a, n) __builtin_sse_shift_bytes((__m128i)(a), -(long)((n) & 255))
#define _mm_bslli_si128 _mm_slli_si128
#define _mm_bsrli_si128 _mm_srli_si128
#define _mm_extract_epi16(a, n) ((int)((__v8hu)(a))[(n) & 7])

/* The lanes are listed from the lowest up for `setr`, and from the highest down for `set`. */
__MM __m128i _mm_setr_epi8(char __a, char __b, char __c, char __d, char __e, char __f, char __g, char __h,
                           char __i, char __j, char __k, char __l, char __m, char __n, char __o, char __p) {
    return (__m128i)(__v16qi){__a, __b, __c, __d, __e, __f, __g, __h, __i, __j, __k, __l, __m, __n, __o, __p};
}
__MM __m128i _mm_set_epi8(char __p, char __o, char __n, char __m, char __l, char __k, char __j, char __i,
                          char __h, char __g, char __f, char __e, char __d, char __c, char __b, char __a) {
    return _mm_setr_epi8(__a, __b, __c, __d, __e, __f, __g, __h, __i, __j, __k, __l, __m, __n, __o, __p);
}
__MM __m128i _mm_setr_epi16(short __a, short __b, short __c, short __d, short __e, short __f, short __g, short __h) {
    return (__m128i)(__v8hi){__a, __b, __c, __d, __e, __f, __g, __h};
}
__MM __m128i _mm_set_epi16(short __h, short __g, short __f, short __e, short __d, short __c, short __b, short __a) {
    return _mm_setr_epi16(__a, __b, __c, __d, __e, __f, __g, __h);
}
__MM __m128i _mm_setr_epi32(int __a, int __b, int __c, int __d) { return (__m128i)(__v4si){__a, __b, __c, __d}; }
__MM __m128i _mm_set_epi32(int __d, int __c, int __b, int __a) { return (__m128i)(__v4si){__a, __b, __c, __d}; }
__MM __m128i _mm_set_epi64x(long long __b, long long __a) { return (__m128i){__a, __b}; }
__MM __m128i _mm_setzero_si128(void) { return (__m128i){0}; }
__MM __m128i _mm_undefined_si128(void) { return (__m128i){0}; }
__MM __m128i _mm_set1_epi8(char __x) { return _mm_setr_epi8(__x, __x, __x, __x, __x, __x, __x, __x, __x, __x, __x, __x, __x, __x, __x, __x); }
__MM __m128i _mm_set1_epi16(short __x) { return (__m128i)(__v8hi){__x, __x, __x, __x, __x, __x, __x, __x}; }
__MM __m128i _mm_set1_epi32(int __x) { return (__m128i)(__v4si){__x, __x, __x, __x}; }
__MM __m128i _mm_set1_epi64x(long long __x) { return (__m128i){__x, __x}; }

__MM __m128i _mm_insert_epi16(__m128i __a, int __x, int __lane) {
    __m128i __mask = (__m128i)((__v8hi){0, 1, 2, 3, 4, 5, 6, 7} == (short)(__lane & 7));
    return _mm_andnot_si128(__mask, __a) | (__mask & _mm_set1_epi16(__x));
}

/* Memory */

__MM __m128i _mm_load_si128(const __m128i *__from) { return *__from; }
__MM __m128i _mm_loadu_si128(const __m128i_u *__from) { return *__from; }
__MM __m128i _mm_loadu_si64(const void *__from) { return (__m128i)__mm_load_half(__from); }
__MM __m128i _mm_loadu_si32(const void *__from) { return _mm_cvtsi32_si128(*(const __mm_long *)__from); }
__MM __m128i _mm_loadu_si16(const void *__from) { return _mm_cvtsi32_si128(*(const __mm_short *)__from); }
__MM __m128i _mm_loadl_epi64(const __m128i_u *__from) { return _mm_loadu_si64(__from); }
__MM void _mm_store_si128(__m128i *__to, __m128i __a) { *__to = __a; }
__MM void _mm_storeu_si128(__m128i_u *__to, __m128i __a) { *__to = __a; }
__MM void _mm_storeu_si64(void *__to, __m128i __a) { *(__mm_word *)__to = __a[0]; }
__MM void _mm_storeu_si32(void *__to, __m128i __a) { *(__mm_long *)__to = ((__v4si)__a)[0]; }
__MM void _mm_storeu_si16(void *__to, __m128i __a) { *(__mm_short *)__to = ((__v8hu)__a)[0]; }
__MM void _mm_storel_epi64(__m128i_u *__to, __m128i __a) { _mm_storeu_si64(__to, __a); }
__MM void _mm_stream_si128(__m128i *__to, __m128i __a) { __MM_STREAM("movntdq", *__to, "x"(__a)); }
__MM void _mm_stream_si32(int *__to, int __x) { __MM_STREAM("movnti", *__to, "r"(__x)); }
__MM void _mm_stream_si64(long long *__to, long long __x) { __MM_STREAM("movnti", *__to, "r"(__x)); }
__MM void _mm_maskmoveu_si128(__m128i __a, __m128i __mask, char *__to) {
    __asm__ __volatile__("maskmovdqu %1, %0" :: "x"(__a), "x"(__mask), "D"(__to) : "memory");
}
__MM void _mm_clflush(const void *__line) { __asm__ __volatile__("clflush (%0)" :: "r"(__line) : "memory"); }
__MM void _mm_lfence(void) { __asm__ __volatile__("lfence" ::: "memory"); }
__MM void _mm_mfence(void) { __asm__ __volatile__("mfence" ::: "memory"); }
