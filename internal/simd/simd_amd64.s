#include "textflag.h"

// ADD_ROW adds a broadcast input times row j of the recurrence at AX to three sums.
#define ADD_ROW(j, in, a, b, c) \
	VFMADD231PD (96*j)(AX), in, a;    \
	VFMADD231PD (96*j+32)(AX), in, b; \
	VFMADD231PD (96*j+64)(AX), in, c

#define SET_ROW(j, in, a, b, c) \
	VMULPD (96*j)(AX), in, a;    \
	VMULPD (96*j+32)(AX), in, b; \
	VMULPD (96*j+64)(AX), in, c

#define ADD_SAMPLE(j, a, b, c) \
	VBROADCASTSD (8*j)(SI), Y7; \
	ADD_ROW(j, Y7, a, b, c)

// SUM_LANES leaves the sum of y's four lanes in the first of x, which is y's lower half.
#define SUM_LANES(y, x) \
	VEXTRACTF128 $1, y, X15; \
	VADDPD       X15, x, x;  \
	VUNPCKHPD    x, x, X15;  \
	VADDSD       X15, x, x

TEXT ·recurAVX2(SB), NOSPLIT, $0-40
	MOVQ    r+0(FP), AX
	MOVQ    state+8(FP), BX
	MOVQ    x+16(FP), SI
	MOVQ    blocks+24(FP), CX
	MOVQ    stride+32(FP), DX
	VMOVUPD (BX), Y6

block:
	// Two sets of sums, and the states last: only they wait for the block before.
	VBROADCASTSD (SI), Y7
	SET_ROW(0, Y7, Y0, Y1, Y2)
	VBROADCASTSD 8(SI), Y7
	SET_ROW(1, Y7, Y3, Y4, Y5)
	ADD_SAMPLE(2, Y0, Y1, Y2)
	ADD_SAMPLE(3, Y3, Y4, Y5)
	ADD_SAMPLE(4, Y0, Y1, Y2)
	ADD_SAMPLE(5, Y3, Y4, Y5)
	ADD_SAMPLE(6, Y0, Y1, Y2)
	ADD_SAMPLE(7, Y3, Y4, Y5)
	VPERMPD      $0x00, Y6, Y8
	VPERMPD      $0x55, Y6, Y9
	VPERMPD      $0xaa, Y6, Y10
	VPERMPD      $0xff, Y6, Y11
	ADD_ROW(8, Y8, Y0, Y1, Y2)
	ADD_ROW(9, Y9, Y3, Y4, Y5)
	ADD_ROW(10, Y10, Y0, Y1, Y2)
	ADD_ROW(11, Y11, Y3, Y4, Y5)
	VADDPD       Y2, Y5, Y6
	VADDPD       Y0, Y3, Y0
	VADDPD       Y1, Y4, Y1
	VMOVUPD      Y0, (SI)
	VMOVUPD      Y1, 32(SI)
	LEAQ         (SI)(DX*8), SI
	DECQ         CX
	JNZ          block
	VMOVUPD      Y6, (BX)
	VZEROUPPER
	RET

TEXT ·interpolateAVX2(SB), NOSPLIT, $0-96
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ kernels_base+48(FP), BX
	MOVQ taps+72(FP), R8
	MOVQ position+80(FP), R9
	MOVQ step+88(FP), R10

output:
	MOVQ   R9, R11
	SARQ   $32, R11
	LEAQ   (SI)(R11*8), R11 // the first sample
	MOVL   R9, R12
	ADDQ   $(1<<23), R12
	SHRQ   $24, R12         // the phase
	IMULQ  R8, R12
	LEAQ   (BX)(R12*8), R12 // its kernel
	VXORPD Y0, Y0, Y0
	XORQ   AX, AX

tap:
	VMOVUPD     (R11)(AX*8), Y1
	VFMADD231PD (R12)(AX*8), Y1, Y0
	ADDQ        $4, AX
	CMPQ        AX, R8
	JLT         tap
	SUM_LANES(Y0, X0)
	VMOVSD      X0, (DI)
	ADDQ        $8, DI
	ADDQ        R10, R9
	DECQ        CX
	JNZ         output
	VZEROUPPER
	RET

#define MIX_LANES(at, first, second) \
	VMOVUPD     at(SI), Y10;    \
	VFMADD231PD Y10, Y8, first; \
	VFMADD231PD Y10, Y9, second

TEXT ·mixAVX2(SB), NOSPLIT, $0-64
	MOVQ out+0(FP), DI
	MOVQ weights_base+8(FP), BX
	MOVQ weights_len+16(FP), CX
	MOVQ rows_base+32(FP), SI
	MOVQ stride+56(FP), DX
	SHLQ $7, DX // a row has 128 bytes
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7

row:
	VBROADCASTSD (BX), Y8
	VBROADCASTSD 8(BX), Y9
	MIX_LANES(0, Y0, Y4)
	MIX_LANES(32, Y1, Y5)
	MIX_LANES(64, Y2, Y6)
	MIX_LANES(96, Y3, Y7)
	ADDQ         $16, BX
	ADDQ         DX, SI
	DECQ         CX
	JNZ          row
	VMOVUPD      Y0, (DI)
	VMOVUPD      Y1, 32(DI)
	VMOVUPD      Y2, 64(DI)
	VMOVUPD      Y3, 96(DI)
	VMOVUPD      Y4, 128(DI)
	VMOVUPD      Y5, 160(DI)
	VMOVUPD      Y6, 192(DI)
	VMOVUPD      Y7, 224(DI)
	VZEROUPPER
	RET

#define DECODE_FOUR(from, to) \
	VPMOVSXWD from(SI), X2; \
	VCVTDQ2PD X2, Y2;       \
	VMULPD    Y0, Y2, Y2;   \
	VADDPD    Y1, Y2, Y2;   \
	VMOVUPD   Y2, to(DI)

TEXT ·int16sAVX2(SB), NOSPLIT, $0-64
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         raw_base+24(FP), SI
	VBROADCASTSD gain+48(FP), Y0
	VBROADCASTSD zero+56(FP), Y1

eight:
	DECODE_FOUR(0, 0)
	DECODE_FOUR(8, 32)
	ADDQ $16, SI
	ADDQ $64, DI
	SUBQ $8, CX
	JNZ  eight
	VZEROUPPER
	RET

#define DOT_FOUR(at, sum) \
	VMOVUPD     at(SI), Y4; \
	VFMADD231PD at(DI), Y4, sum

// SUM_FOUR leaves the sum of all lanes of four registers in the first lane of the first.
#define SUM_FOUR(a, b, c, d, x) \
	VADDPD b, a, a; \
	VADDPD d, c, c; \
	VADDPD c, a, a; \
	SUM_LANES(a, x)

TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

sixteen:
	DOT_FOUR(0, Y0)
	DOT_FOUR(32, Y1)
	DOT_FOUR(64, Y2)
	DOT_FOUR(96, Y3)
	ADDQ   $128, SI
	ADDQ   $128, DI
	SUBQ   $16, CX
	JNZ    sixteen
	SUM_FOUR(Y0, Y1, Y2, Y3, X0)
	VMOVSD X0, ret+48(FP)
	VZEROUPPER
	RET

#define MOMENTS_FOUR(at, sum, squares) \
	VMOVUPD     at(SI), Y9;   \
	VSUBPD      Y8, Y9, Y9;   \
	VADDPD      Y9, sum, sum; \
	VFMADD231PD Y9, Y9, squares

TEXT ·momentsAVX2(SB), NOSPLIT, $0-48
	MOVQ         x_base+0(FP), SI
	MOVQ         x_len+8(FP), CX
	VBROADCASTSD centre+24(FP), Y8
	VXORPD       Y0, Y0, Y0
	VXORPD       Y1, Y1, Y1
	VXORPD       Y2, Y2, Y2
	VXORPD       Y3, Y3, Y3
	VXORPD       Y4, Y4, Y4
	VXORPD       Y5, Y5, Y5
	VXORPD       Y6, Y6, Y6
	VXORPD       Y7, Y7, Y7

sixteen:
	MOMENTS_FOUR(0, Y0, Y4)
	MOMENTS_FOUR(32, Y1, Y5)
	MOMENTS_FOUR(64, Y2, Y6)
	MOMENTS_FOUR(96, Y3, Y7)
	ADDQ   $128, SI
	SUBQ   $16, CX
	JNZ    sixteen
	SUM_FOUR(Y0, Y1, Y2, Y3, X0)
	SUM_FOUR(Y4, Y5, Y6, Y7, X4)
	VMOVSD X0, sum+32(FP)
	VMOVSD X4, squares+40(FP)
	VZEROUPPER
	RET

TEXT ·orderAVX2(SB), NOSPLIT, $0-48
	MOVQ low_base+0(FP), SI
	MOVQ low_len+8(FP), CX
	MOVQ high_base+24(FP), DI

four:
	VMOVUPD (SI), Y0
	VMOVUPD (DI), Y1
	VMINPD  Y0, Y1, Y2
	VMAXPD  Y0, Y1, Y3
	VMOVUPD Y2, (SI)
	VMOVUPD Y3, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $4, CX
	JNZ     four
	VZEROUPPER
	RET

TEXT ·rootAVX2(SB), NOSPLIT, $0-24
	MOVQ     x_base+0(FP), SI
	MOVQ     x_len+8(FP), CX
	VPCMPEQQ Y0, Y0, Y0
	VPSRLQ   $1, Y0, Y0 // all bits but the sign

four:
	VANDPD  (SI), Y0, Y1
	VSQRTPD Y1, Y1
	VMOVUPD Y1, (SI)
	ADDQ    $32, SI
	SUBQ    $4, CX
	JNZ     four
	VZEROUPPER
	RET

// func extremesAVX2(x []float64, lo, hi *[4]float64)
TEXT ·extremesAVX2(SB), NOSPLIT, $0-40
	MOVQ    x_base+0(FP), SI
	MOVQ    x_len+8(FP), CX
	MOVQ    lo+24(FP), AX
	MOVQ    hi+32(FP), BX
	VMOVUPD (AX), Y0
	VMOVUPD (BX), Y1

next:
	// Beside a NaN, the result is the operand that is written first here.
	VMOVUPD (SI), Y2
	VMINPD  Y0, Y2, Y0
	VMAXPD  Y1, Y2, Y1
	ADDQ    $32, SI
	SUBQ    $4, CX
	JG      next
	VMOVUPD Y0, (AX)
	VMOVUPD Y1, (BX)
	VZEROUPPER
	RET
