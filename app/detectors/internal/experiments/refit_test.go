package experiments

import (
	"fmt"
	"testing"

	"huso/internal/testkit/waveform"
)

func TestAStudysRefittedClassifiersLeaveTheSubjectOut(t *testing.T) {
	var verdicts []verdict
	for i := range 80 {
		verdicts = append(verdicts, verdict{features: waveform.Noise(uint64(i), 1, 40, 1), class: i % 2, subject: fmt.Sprint(i / 20)})
	}
	if area := refittedROC(verdicts, fitLogistic).Area(); !(area < 0.65) {
		t.Errorf("forty features of noise give an area of %.2f", area)
	}
}
