#include "textflag.h"

// Even and odd samples have accumulators of their own, which hides the latency of the multiply-add.

// func correlateAVX2(out *[24]float32, x, wave []float32)
TEXT ·correlateAVX2(SB), NOSPLIT, $0-56
	MOVQ   out+0(FP), DI
	MOVQ   x_base+8(FP), SI
	MOVQ   x_len+16(FP), CX
	MOVQ   wave_base+32(FP), DX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	VXORPS Y4, Y4, Y4
	VXORPS Y5, Y5, Y5

pairs:
	CMPQ         CX, $2
	JL           last
	VBROADCASTSS (SI), Y6
	VBROADCASTSS 4(SI), Y7
	VFMADD231PS  (DX), Y6, Y0
	VFMADD231PS  32(DX), Y6, Y1
	VFMADD231PS  64(DX), Y6, Y2
	VFMADD231PS  4(DX), Y7, Y3
	VFMADD231PS  36(DX), Y7, Y4
	VFMADD231PS  68(DX), Y7, Y5
	ADDQ         $8, SI
	ADDQ         $8, DX
	SUBQ         $2, CX
	JMP          pairs

last:
	TESTQ        CX, CX
	JZ           done
	VBROADCASTSS (SI), Y6
	VFMADD231PS  (DX), Y6, Y0
	VFMADD231PS  32(DX), Y6, Y1
	VFMADD231PS  64(DX), Y6, Y2

done:
	VADDPS  Y3, Y0, Y0
	VADDPS  Y4, Y1, Y1
	VADDPS  Y5, Y2, Y2
	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VMOVUPS Y2, 64(DI)
	VZEROUPPER
	RET
