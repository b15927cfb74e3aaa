#include "textflag.h"

// ADD_COLUMNS adds eight weights, times the three rows' inputs in Y12 to Y14, to three sums.
#define ADD_COLUMNS(at, a, b, c) \
	VMOVUPS     at(R10), Y15; \
	VFMADD231PS Y15, Y12, a;  \
	VFMADD231PS Y15, Y13, b;  \
	VFMADD231PS Y15, Y14, c

#define START_COLUMNS(at, a, b, c) \
	VMOVUPS at(BX), a; \
	VMOVAPS a, b;      \
	VMOVAPS a, c

#define STORE_COLUMNS(at, a, b, c) \
	VMOVUPS a, at(DI);       \
	VMOVUPS b, at(DI)(R9*1); \
	VMOVUPS c, at(DI)(R9*2)

TEXT ·panelAVX2(SB), NOSPLIT, $0-56
	MOVQ dst+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ panel+16(FP), BX
	MOVQ rows+24(FP), CX
	MOVQ xStride+40(FP), R8
	MOVQ dstStride+48(FP), R9

tile:
	START_COLUMNS(0, Y0, Y4, Y8)
	START_COLUMNS(32, Y1, Y5, Y9)
	START_COLUMNS(64, Y2, Y6, Y10)
	START_COLUMNS(96, Y3, Y7, Y11)
	LEAQ 128(BX), R10
	MOVQ SI, R11
	MOVQ ins+32(FP), DX

input:
	VBROADCASTSS (R11), Y12
	VBROADCASTSS (R11)(R8*1), Y13
	VBROADCASTSS (R11)(R8*2), Y14
	ADD_COLUMNS(0, Y0, Y4, Y8)
	ADD_COLUMNS(32, Y1, Y5, Y9)
	ADD_COLUMNS(64, Y2, Y6, Y10)
	ADD_COLUMNS(96, Y3, Y7, Y11)
	ADDQ         $128, R10
	ADDQ         $4, R11
	DECQ         DX
	JNZ          input

	STORE_COLUMNS(0, Y0, Y4, Y8)
	STORE_COLUMNS(32, Y1, Y5, Y9)
	STORE_COLUMNS(64, Y2, Y6, Y10)
	STORE_COLUMNS(96, Y3, Y7, Y11)
	LEAQ (SI)(R8*2), SI
	ADDQ R8, SI
	LEAQ (DI)(R9*2), DI
	ADDQ R9, DI
	SUBQ $3, CX
	JG   tile
	VZEROUPPER
	RET

// TANH replaces x by its approximant, whose terms are at AX. It overwrites Y12 to Y14.
#define TANH(x) \
	VMINPS      (AX), x, x;        \
	VMAXPS      32(AX), x, x;      \
	VMULPS      x, x, Y12;         \
	VADDPS      64(AX), Y12, Y13;  \
	VMOVUPS     192(AX), Y14;      \
	VFMADD213PS 96(AX), Y12, Y13;  \
	VFMADD213PS 224(AX), Y12, Y14; \
	VFMADD213PS 128(AX), Y12, Y13; \
	VFMADD213PS 256(AX), Y12, Y14; \
	VFMADD213PS 160(AX), Y12, Y13; \
	VFMADD213PS 288(AX), Y12, Y14; \
	VFMADD213PS 320(AX), Y12, Y14; \
	VMULPS      Y13, x, x;         \
	VDIVPS      Y14, x, x

// SIGMOID needs a half in Y15.
#define SIGMOID(x) \
	VMULPS      Y15, x, x; \
	TANH(x);               \
	VFMADD213PS Y15, Y15, x

TEXT ·tanhAVX2(SB), NOSPLIT, $0-32
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ terms+24(FP), AX
	JMP  more

next:
	VMOVUPS (SI), Y0
	TANH(Y0)
	VMOVUPS Y0, (SI)
	ADDQ    $32, SI

more:
	SUBQ $8, CX
	JGE  next
	VZEROUPPER
	RET

TEXT ·gateAVX2(SB), NOSPLIT, $0-48
	MOVQ    state_base+0(FP), DI
	MOVQ    state_len+8(FP), CX
	MOVQ    ofInput+24(FP), SI
	MOVQ    ofState+32(FP), BX
	MOVQ    terms+40(FP), AX
	LEAQ    (CX*4), DX
	VMOVUPS 352(AX), Y15
	JMP     more

next:
	VMOVUPS     (SI), Y0
	VADDPS      (BX), Y0, Y0
	SIGMOID(Y0)
	VMOVUPS     (SI)(DX*1), Y1
	VADDPS      (BX)(DX*1), Y1, Y1
	SIGMOID(Y1)
	VMOVUPS     (SI)(DX*2), Y2
	VFMADD231PS (BX)(DX*2), Y0, Y2
	TANH(Y2)
	VMOVUPS     (DI), Y3
	VSUBPS      Y2, Y3, Y3
	VFMADD231PS Y3, Y1, Y2
	VMOVUPS     Y2, (DI)
	ADDQ        $32, SI
	ADDQ        $32, BX
	ADDQ        $32, DI

more:
	SUBQ $8, CX
	JGE  next
	VZEROUPPER
	RET
