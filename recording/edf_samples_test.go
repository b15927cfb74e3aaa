package recording

import (
	"encoding/binary"
	"testing"
)

func TestSamplesKeepTheirSignAndTheirByteOrder(t *testing.T) {
	for width, values := range map[int64][]int32{
		2: {0, 1, -1, 255, 256, -256, 1<<15 - 1, -1 << 15},
		3: {0, 1, -1, 255, 1 << 15, -1 << 15, 1 << 16, -1 << 16, 1<<23 - 1, -1 << 23},
	} {
		var raw []byte
		for _, v := range values {
			raw = append(raw, binary.LittleEndian.AppendUint32(nil, uint32(v))[:width]...)
		}
		got := make([]float64, len(values))
		decodeSamples(got, raw, width, 0.5, 10)
		for i, v := range values {
			if want := 0.5*float64(v) + 10; got[i] != want {
				t.Errorf("%d in %d bytes reads as %g, want %g", v, width, got[i], want)
			}
		}
	}
}
