package agreement

import (
	"math"
	"testing"
	"time"

	"huso/annotations"
	"huso/recording"
)

func TestWhatHalfHoldIsADisputeAndWhatFewerHoldIsRejected(t *testing.T) {
	spindle := func(at time.Duration) annotations.Mark {
		return annotations.Mark{Type: annotations.Spindle, Onset: at * time.Second, Duration: time.Second, State: annotations.Manual}
	}
	for _, c := range []struct {
		holders, voters int
		want            annotations.State
	}{
		{2, 2, annotations.Accepted},
		{1, 2, annotations.Candidate},
		{2, 4, annotations.Candidate},
		{2, 3, annotations.Candidate},
		{1, 3, annotations.Rejected},
		{2, 5, annotations.Rejected},
	} {
		opinions := make([][]annotations.Mark, c.voters+1) // the last has marked no spindle, and has no vote
		for i := range c.voters {
			opinions[i] = append(opinions[i], spindle(10))
			if i < c.holders {
				opinions[i] = append(opinions[i], spindle(20))
			}
		}
		marks := Vote(opinions, nil)
		share := float64(c.holders) / float64(c.voters)
		if len(marks) != 2 || marks[1].State != c.want || math.Abs(marks[1].Confidence.Value-share) > 0.005 {
			t.Errorf("%d of %d: %+v", c.holders, c.voters, marks)
		}
	}
}

func TestATieOfStagesIsADisputeThatShowsTheFirstVotersStage(t *testing.T) {
	epoch := recording.Span{End: annotations.DefaultEpoch}
	staged := func(stage annotations.Stage) []annotations.Mark {
		return []annotations.Mark{{Type: stage.Type(), Duration: epoch.Length(), State: annotations.Manual}}
	}
	marks := Vote([][]annotations.Mark{staged(annotations.N3), staged(annotations.N2)}, []recording.Span{epoch})
	if len(marks) != 1 || marks[0].State != annotations.Candidate || marks[0].Type.Stage() != annotations.N3 {
		t.Errorf("%+v", marks)
	}
}
