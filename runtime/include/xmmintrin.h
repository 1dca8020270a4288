/* SSE: four floats. What needs the MMX registers is left out. */
#pragma once

#include <mm_malloc.h>

typedef float __m128 __attribute__((__vector_size__(16), __may_alias__));
typedef float __m128_u __attribute__((__vector_size__(16), __may_alias__, __aligned__(1)));
typedef int __m64 __attribute__((__vector_size__(8), __may_alias__));
typedef float __v4sf __attribute__((__vector_size__(16)));
typedef int __v4si __attribute__((__vector_size__(16)));
typedef long long __v2di __attribute__((__vector_size__(16)));
typedef long long __mm_word __attribute__((__may_alias__, __aligned__(1)));

#define __MM static __inline__ __attribute__((__always_inline__, __unused__))
#define __MM_PICK __builtin_shufflevector

/* The families that SSE has for floats and SSE2 for doubles. `__p` ends the name of the function
   on all lanes. `__s` ends that of the one on the lowest, which keeps the first operand's others. */
#define __MM_BINARY(__V, __p, __s, __name, __value) \
    __MM __V __name##__p(__V __a, __V __b) { return (__V)(__value); } \
    __MM __V __name##__s(__V __a, __V __b) { return _mm_move##__s(__a, __name##__p(__a, __b)); }
#define __MM_BITWISE(__V, __name, __value) \
    __MM __V __name(__V __a, __V __b) { return (__V)(__value); }
#define __MM_ORDER(__V, __s, __name, __operator) \
    __MM int _mm_comi##__name##__s(__V __a, __V __b) { return __a[0] __operator __b[0]; } \
    __MM int _mm_ucomi##__name##__s(__V __a, __V __b) { return __a[0] __operator __b[0]; }
#define __MM_FLOATING(__V, __T, __p, __s) \
    __MM_BINARY(__V, __p, __s, _mm_add, __a + __b) \
    __MM_BINARY(__V, __p, __s, _mm_sub, __a - __b) \
    __MM_BINARY(__V, __p, __s, _mm_mul, __a * __b) \
    __MM_BINARY(__V, __p, __s, _mm_div, __a / __b) \
    __MM_BINARY(__V, __p, __s, _mm_min, __builtin_sse_min(__a, __b)) \
    __MM_BINARY(__V, __p, __s, _mm_max, __builtin_sse_max(__a, __b)) \
    __MM_BINARY(__V, __p, __s, _mm_cmpeq, __a == __b) \
    __MM_BINARY(__V, __p, __s, _mm_cmpneq, __a != __b) \
    __MM_BINARY(__V, __p, __s, _mm_cmplt, __a < __b) \
    __MM_BINARY(__V, __p, __s, _mm_cmple, __a <= __b) \
    __MM_BINARY(__V, __p, __s, _mm_cmpgt, __a > __b) \
    __MM_BINARY(__V, __p, __s, _mm_cmpge, __a >= __b) \
    __MM_BINARY(__V, __p, __s, _mm_cmpnlt, ~(__a < __b)) \
    __MM_BINARY(__V, __p, __s, _mm_cmpnle, ~(__a <= __b)) \
    __MM_BINARY(__V, __p, __s, _mm_cmpngt, ~(__a > __b)) \
    __MM_BINARY(__V, __p, __s, _mm_cmpnge, ~(__a >= __b)) \
    __MM_BINARY(__V, __p, __s, _mm_cmpunord, __builtin_sse_unordered(__a, __b)) \
    __MM_BINARY(__V, __p, __s, _mm_cmpord, ~(__v4si)__builtin_sse_unordered(__a, __b)) \
    __MM_BITWISE(__V, _mm_and##__p, (__v4si)__a & (__v4si)__b) \
    __MM_BITWISE(__V, _mm_or##__p, (__v4si)__a | (__v4si)__b) \
    __MM_BITWISE(__V, _mm_xor##__p, (__v4si)__a ^ (__v4si)__b) \
    __MM_BITWISE(__V, _mm_andnot##__p, __builtin_sse_and_not(__a, __b)) \
    __MM_ORDER(__V, __s, eq, ==) \
    __MM_ORDER(__V, __s, neq, !=) \
    __MM_ORDER(__V, __s, lt, <) \
    __MM_ORDER(__V, __s, le, <=) \
    __MM_ORDER(__V, __s, gt, >) \
    __MM_ORDER(__V, __s, ge, >=) \
    __MM __V _mm_sqrt##__p(__V __a) { return __builtin_sse_sqrt(__a); } \
    __MM int _mm_movemask##__p(__V __a) { return __builtin_sse_sign_bits(__a); } \
    __MM __V _mm_setzero##__p(void) { return (__V){0}; } \
    __MM __V _mm_undefined##__p(void) { return (__V){0}; } \
    __MM __V _mm_set##__s(__T __x) { return (__V){__x}; } \
    __MM __V _mm_set##__p##1(__T __x) { return _mm_set1##__p(__x); } \
    __MM __V _mm_load##__p(const __T *__from) { return *(const __V *)__from; } \
    __MM __V _mm_loadu##__p(const __T *__from) { return *(const __V##_u *)__from; } \
    __MM __V _mm_loadr##__p(const __T *__from) { return __mm_reverse##__p(_mm_load##__p(__from)); } \
    __MM __V _mm_load##__s(const __T *__from) { return (__V){*__from}; } \
    __MM __V _mm_load1##__p(const __T *__from) { return _mm_set1##__p(*__from); } \
    __MM __V _mm_load##__p##1(const __T *__from) { return _mm_set1##__p(*__from); } \
    __MM void _mm_store##__p(__T *__to, __V __a) { *(__V *)__to = __a; } \
    __MM void _mm_storeu##__p(__T *__to, __V __a) { *(__V##_u *)__to = __a; } \
    __MM void _mm_storer##__p(__T *__to, __V __a) { *(__V *)__to = __mm_reverse##__p(__a); } \
    __MM void _mm_store##__s(__T *__to, __V __a) { *__to = __a[0]; } \
    __MM void _mm_store1##__p(__T *__to, __V __a) { *(__V *)__to = _mm_set1##__p(__a[0]); } \
    __MM void _mm_store##__p##1(__T *__to, __V __a) { _mm_store1##__p(__to, __a); } \
    __MM void _mm_stream##__p(__T *__to, __V __a) { __MM_STREAM("movntps", *(__V *)__to, "x"(__a)); }
#define __MM_STREAM(__instruction, __place, __value) \
    __asm__ __volatile__(__instruction " %1, %0" : "=m"(__place) : __value)

/* Conversions of the lowest lane. `__s` is `ss` or `sd`. */
#define __MM_TO_INTEGER(__V, __name, __T, __instruction) \
    __MM __T __name(__V __a) { \
        __T __result; \
        __asm__ __volatile__(__instruction " %1, %0" : "=r"(__result) : "x"(__a)); \
        return __result; \
    }
#define __MM_CONVERSIONS(__V, __s) \
    __MM int _mm_cvt##__s##_si32(__V __a) { return ((__v4si)__builtin_sse_round(__a))[0]; } \
    __MM int _mm_cvtt##__s##_si32(__V __a) { return ((__v4si)__builtin_sse_truncate(__a))[0]; } \
    __MM_TO_INTEGER(__V, _mm_cvt##__s##_si64, long long, "cvt" #__s "2si") \
    __MM_TO_INTEGER(__V, _mm_cvtt##__s##_si64, long long, "cvtt" #__s "2si") \
    __MM __V _mm_cvtsi32_##__s(__V __a, int __x) { return _mm_move_##__s(__a, (__V){__x}); } \
    __MM __V _mm_cvtsi64_##__s(__V __a, long long __x) { return _mm_move_##__s(__a, (__V){__x}); }

__MM __m128 _mm_setr_ps(float __a, float __b, float __c, float __d) { return (__m128){__a, __b, __c, __d}; }
__MM __m128 _mm_set_ps(float __d, float __c, float __b, float __a) { return (__m128){__a, __b, __c, __d}; }
__MM __m128 _mm_set1_ps(float __x) { return (__m128){__x, __x, __x, __x}; }
__MM __m128 __mm_reverse_ps(__m128 __a) { return __MM_PICK(__a, __a, 3, 2, 1, 0); }
__MM __m128 _mm_move_ss(__m128 __a, __m128 __b) { return __MM_PICK(__MM_PICK(__b, __a, 0, 4, 1, 5), __a, 0, 3, 6, 7); }
__MM __m128 _mm_unpacklo_ps(__m128 __a, __m128 __b) { return __MM_PICK(__a, __b, 0, 4, 1, 5); }
__MM __m128 _mm_unpackhi_ps(__m128 __a, __m128 __b) { return __MM_PICK(__a, __b, 2, 6, 3, 7); }
__MM __m128 _mm_movelh_ps(__m128 __a, __m128 __b) { return __MM_PICK(__a, __b, 0, 1, 4, 5); }
__MM __m128 _mm_movehl_ps(__m128 __a, __m128 __b) { return __MM_PICK(__a, __b, 6, 7, 2, 3); }

__MM_FLOATING(__m128, float, _ps, _ss)
__MM_CONVERSIONS(__m128, ss)

#define _MM_SHUFFLE(d, c, b, a) ((d) << 6 | (c) << 4 | (b) << 2 | (a))
#define _mm_shuffle_ps(a, b, n) \
    __MM_PICK((__m128)(a), (__m128)(b), (n) & 3, (n) >> 2 & 3, 4 + ((n) >> 4 & 3), 4 + ((n) >> 6 & 3))
#define _MM_TRANSPOSE4_PS(a, b, c, d) \
    do { \
        __m128 __low_ab = _mm_unpacklo_ps(a, b), __high_ab = _mm_unpackhi_ps(a, b); \
        __m128 __low_cd = _mm_unpacklo_ps(c, d), __high_cd = _mm_unpackhi_ps(c, d); \
        (a) = _mm_movelh_ps(__low_ab, __low_cd); \
        (b) = _mm_movehl_ps(__low_cd, __low_ab); \
        (c) = _mm_movelh_ps(__high_ab, __high_cd); \
        (d) = _mm_movehl_ps(__high_cd, __high_ab); \
    } while (0)

__MM __m128 _mm_rcp_ps(__m128 __a) { __asm__("rcpps %0, %0" : "+x"(__a)); return __a; }
__MM __m128 _mm_rcp_ss(__m128 __a) { __asm__("rcpss %0, %0" : "+x"(__a)); return __a; }
__MM __m128 _mm_rsqrt_ps(__m128 __a) { __asm__("rsqrtps %0, %0" : "+x"(__a)); return __a; }
__MM __m128 _mm_rsqrt_ss(__m128 __a) { __asm__("rsqrtss %0, %0" : "+x"(__a)); return __a; }
__MM __m128 _mm_sqrt_ss(__m128 __a) { return _mm_move_ss(__a, _mm_sqrt_ps(__a)); }
__MM float _mm_cvtss_f32(__m128 __a) { return __a[0]; }

__MM __m128 __mm_load_half(const void *__from) { return (__m128)(__v2di){*(const __mm_word *)__from}; }
__MM __m128 _mm_loadh_pi(__m128 __a, const __m64 *__from) { return _mm_movelh_ps(__a, __mm_load_half(__from)); }
__MM __m128 _mm_loadl_pi(__m128 __a, const __m64 *__from) { return __MM_PICK(__mm_load_half(__from), __a, 0, 1, 6, 7); }
__MM void _mm_storel_pi(__m64 *__to, __m128 __a) { *(__mm_word *)__to = ((__v2di)__a)[0]; }
__MM void _mm_storeh_pi(__m64 *__to, __m128 __a) { *(__mm_word *)__to = ((__v2di)__a)[1]; }

#define _mm_cvt_ss2si _mm_cvtss_si32
#define _mm_cvtt_ss2si _mm_cvttss_si32
#define _mm_cvt_si2ss _mm_cvtsi32_ss
#define _mm_cvtss_si64x _mm_cvtss_si64
#define _mm_cvttss_si64x _mm_cvttss_si64
#define _mm_cvtsi64x_ss _mm_cvtsi64_ss

enum _mm_hint { _MM_HINT_NTA, _MM_HINT_T2, _MM_HINT_T1, _MM_HINT_T0, _MM_HINT_ET1 = 6, _MM_HINT_ET0 };
#define _mm_prefetch(address, hint) __builtin_prefetch((const void *)(address), 0, (hint) & 3)
__MM void _mm_sfence(void) { __asm__ __volatile__("sfence" ::: "memory"); }
__MM void _mm_pause(void) { __asm__ __volatile__("pause" ::: "memory"); }

/* The control and status register. */
__MM unsigned _mm_getcsr(void) { unsigned __bits; __asm__ __volatile__("stmxcsr %0" : "=m"(__bits) :: "memory"); return __bits; }
__MM void _mm_setcsr(unsigned __bits) { __asm__ __volatile__("ldmxcsr %0" :: "m"(__bits) : "memory"); }
__MM void __mm_set_field(unsigned __mask, unsigned __bits) { _mm_setcsr((_mm_getcsr() & ~__mask) | __bits); }

#define _MM_EXCEPT_INVALID 0x0001
#define _MM_EXCEPT_DENORM 0x0002
#define _MM_EXCEPT_DIV_ZERO 0x0004
#define _MM_EXCEPT_OVERFLOW 0x0008
#define _MM_EXCEPT_UNDERFLOW 0x0010
#define _MM_EXCEPT_INEXACT 0x0020
#define _MM_EXCEPT_MASK 0x003f
#define _MM_MASK_INVALID 0x0080
#define _MM_MASK_DENORM 0x0100
#define _MM_MASK_DIV_ZERO 0x0200
#define _MM_MASK_OVERFLOW 0x0400
#define _MM_MASK_UNDERFLOW 0x0800
#define _MM_MASK_INEXACT 0x1000
#define _MM_MASK_MASK 0x1f80
#define _MM_ROUND_NEAREST 0x0000
#define _MM_ROUND_DOWN 0x2000
#define _MM_ROUND_UP 0x4000
#define _MM_ROUND_TOWARD_ZERO 0x6000
#define _MM_ROUND_MASK 0x6000
#define _MM_FLUSH_ZERO_OFF 0x0000
#define _MM_FLUSH_ZERO_ON 0x8000
#define _MM_FLUSH_ZERO_MASK 0x8000

#define _MM_GET_EXCEPTION_STATE() (_mm_getcsr() & _MM_EXCEPT_MASK)
#define _MM_GET_EXCEPTION_MASK() (_mm_getcsr() & _MM_MASK_MASK)
#define _MM_GET_ROUNDING_MODE() (_mm_getcsr() & _MM_ROUND_MASK)
#define _MM_GET_FLUSH_ZERO_MODE() (_mm_getcsr() & _MM_FLUSH_ZERO_MASK)
#define _MM_SET_EXCEPTION_STATE(bits) __mm_set_field(_MM_EXCEPT_MASK, bits)
#define _MM_SET_EXCEPTION_MASK(bits) __mm_set_field(_MM_MASK_MASK, bits)
#define _MM_SET_ROUNDING_MODE(bits) __mm_set_field(_MM_ROUND_MASK, bits)
#define _MM_SET_FLUSH_ZERO_MODE(bits) __mm_set_field(_MM_FLUSH_ZERO_MASK, bits)

/* Programs count on getting SSE2 from this header too. */
#include <emmintrin.h>
