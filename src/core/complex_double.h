/* C11's complex numbers. With clang, glibc leaves out CMPLX. */
#ifndef BL_CORE_COMPLEX_DOUBLE_H
#define BL_CORE_COMPLEX_DOUBLE_H

#include <complex.h>

#ifndef CMPLX
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

#endif
