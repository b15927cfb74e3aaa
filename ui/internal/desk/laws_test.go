package desk

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/internal/testkit/property"
)

const nightsTried = 15

var countedGroups = []string{"sleep", "arousals", "breathing", "oxygen", "legs"}

func (f figures) sum(prefix string) (total float64) {
	for path := range f {
		if value, _ := f.number(path); strings.HasPrefix(path, prefix) {
			total += value
		}
	}
	return total
}

func TestTheLedgerAddsUpAndMakesTheIndex(t *testing.T) {
	property.CheckFew(t, nightsTried, func(rt *rapid.T) {
		s := drawSleeper(rt)
		s.lost[rapid.SampledFrom([]string{"", "SpO2", "Nasal pressure"}).Draw(rt, "lost")] = [2]int{900, 1500}
		b := s.scored(t, breathingDetectors...)
		b.fumble(rt)
		marks := b.Study.Snapshot(annotations.Filter{Rejected: true})
		all := slices.Concat(marks.Marks, marks.LeftOut)
		for path, f := range b.byEveryPath(breathingDetectors...) {
			for account, kind := range map[string]annotations.Type{
				"breathing": annotations.Hypopnea, "arousals": annotations.Arousal, "legs": annotations.LegMovement, "oxygen": annotations.Desaturation,
			} {
				if minutes := f.sum("ledger." + account + ".minutes."); math.Abs(minutes-60) > 0.01 {
					rt.Errorf("%s: the %s account has %g min", path, account, minutes)
				}
				if filed, want := f.sum("ledger."+account+".marks."), len(annotations.OfTypes(all, kind.Kin()...)); int(filed) != want {
					rt.Errorf("%s: the %s account has %g marks of %d", path, account, filed, want)
				}
			}
			want := 60 * f.sum("ledger.breathing.marks.counted") / f.sum("ledger.breathing.minutes.counted")
			if index, known := f.number(f.index()); known && math.Abs(index-want) > 0.01+want/1000 {
				rt.Errorf("%s: the index is %g, and the ledger gives %g", path, index, want)
			}
		}
	})
}

func TestLostTimeMovesNoIndexOfEvenlySpreadEvents(t *testing.T) {
	property.CheckFew(t, 2*nightsTried, func(rt *rapid.T) {
		s := drawSleeper(rt)
		from := rapid.IntRange(0, 1800).Draw(rt, "from")
		to := from + rapid.IntRange(300, 1500).Draw(rt, "length")
		loss := rapid.SampledFrom([]string{"oximeter", "flow", "breathing", "cut", "artifact", "lights", "oximeter throughout"}).
			Draw(rt, "loss")
		switch loss {
		case "oximeter":
			s.lost["SpO2"] = [2]int{from, to}
		case "oximeter throughout":
			s.lost["SpO2"] = [2]int{0, s.Seconds}
		case "flow":
			s.lost["Nasal pressure"] = [2]int{from, to}
		case "breathing":
			for _, label := range breathingLabels {
				s.lost[label] = [2]int{from, to}
			}
		case "cut":
			s.Seconds -= (to - from) / 30 * 30
		}
		b := s.scored(t, rapid.SampledFrom([][]string{breathingDetectors, {"desaturations", "breathing"}}).Draw(rt, "detectors")...)
		span := seconds(float64(from), float64(to))
		switch loss {
		case "artifact":
			b.Study.AddMark(annotations.Mark{Type: annotations.Artifact, Onset: span.Start, Duration: span.Length()})
		case "lights":
			b.SetLights(annotations.LightsOff, 0)
			b.Study.AddMark(annotations.Mark{Type: annotations.LightsOn, Onset: span.Start})
			b.Study.AddMark(annotations.Mark{Type: annotations.LightsOff, Onset: span.End})
		}
		// An event may be cut at each end of the lost time, and 35 min are left at the least.
		const rounding = 2 * 60.0 / 35
		for path, f := range b.byEveryPath("breathing") {
			for _, figure := range []string{f.index(), "oxygen.odi3"} {
				index, known := f.number(figure)
				flagged := figure == f.index() && strings.Contains(f["checks"], "unsupported")
				if known && !flagged && math.Abs(index-s.perHour()) > rounding || !known && f["reasons"] == "" {
					rt.Errorf("%s: %s is %q for %g; checks %q", path, figure, f[figure], s.perHour(), f["checks"])
				}
			}
		}
	})
}

func TestOneKeyMovesAnIndexByOneEventOrEpochAndTheRightWay(t *testing.T) {
	property.CheckFew(t, nightsTried, func(rt *rapid.T) {
		b := drawSleeper(rt).scored(t, breathingDetectors...)
		b.fumble(rt)
		for range 12 {
			before := b.figures()
			was, known := before.number(before.index())
			hours := before.sum("ledger.breathing.minutes.counted") / 60
			if !known || hours < 0.1 {
				return
			}
			oneEvent := 1 / hours
			least, most := was-oneEvent, was+oneEvent
			switch key := rapid.SampledFrom([]string{"accept", "reject", "stage"}).Draw(rt, "key"); {
			case key == "stage":
				b.GoToEpoch(rapid.IntRange(0, 119).Draw(rt, "epoch"))
				b.Score(rapid.SampledFrom(annotations.Stages).Draw(rt, "stage"))
				const epoch, eventsInIt = 1.0 / 120, 2
				least, most = (was*hours-eventsInIt)/(hours+epoch), (was*hours+eventsInIt)/(hours-epoch)
			case !b.someEvent(rt):
			case key == "accept":
				b.Decide(true)
				least = was
			default:
				b.Decide(false)
				most = was
			}
			if now, known := b.figures().number(before.index()); !known || now < least-0.02 || now > most+0.02 {
				rt.Fatalf("%s went from %g to %g", before.index(), was, now)
			}
		}
	})
}

func TestAStudyHasTheSameFiguresByEveryPathAndOrderOfDetectors(t *testing.T) {
	property.CheckFew(t, nightsTried, func(rt *rapid.T) {
		s := drawSleeper(rt)
		s.lost[rapid.SampledFrom([]string{"", "SpO2", "Nasal pressure"}).Draw(rt, "lost")] = [2]int{900, 1500}
		usual := s.scored(t, breathingDetectors...).figures()
		order := rapid.Permutation(breathingDetectors).Draw(rt, "order")
		if rapid.Bool().Draw(rt, "no artifacts") {
			order = slices.DeleteFunc(order, func(name string) bool { return name == "artifacts" })
		}
		b := s.scored(t, order...)
		if differing := b.figures().differences(usual, countedGroups...); differing != nil {
			rt.Fatalf("after %v: %q", order, differing)
		}
		b.fumble(rt)
		all := b.byEveryPath(breathingDetectors...)
		for path, f := range all {
			if differing := f.differences(all["the desk"], append(countedGroups, "ledger", "checks", "protocol")...); differing != nil {
				rt.Errorf("%s: %q", path, differing)
			}
		}
	})
}

func TestAnExportReadAgainHasTheSameIndicesOrNamesWhatItLoses(t *testing.T) {
	property.CheckFew(t, nightsTried, func(rt *rapid.T) {
		s := drawSleeper(rt)
		s.lost[rapid.SampledFrom([]string{"", "SpO2", "Nasal pressure"}).Draw(rt, "lost")] = [2]int{900, 1500}
		b := s.scored(t, breathingDetectors...)
		b.fumble(rt)
		want := b.figures()
		if err := b.Study.Close(); err != nil {
			rt.Fatal(err)
		}
		writable := slices.DeleteFunc(slices.Clone(formats.Exports), func(f formats.Format) bool {
			return !s.eeg && slices.Contains([]string{".txt", ".eannot"}, f.Extensions[0])
		})
		format := rapid.SampledFrom(writable).Draw(rt, "format")
		export := filepath.Join(t.TempDir(), "export"+format.Extensions[0])
		said := b.command("convert", "--recording", b.Study.Recording.Path, "-o", export)
		got := b.reported(export)
		for _, figure := range []string{want.index(), "oxygen.odi3", "sleep.tst_min"} {
			x, _ := got.number(figure)
			y, _ := want.number(figure)
			if math.Abs(x-y) > 0.05 && !strings.Contains(said, "warning") {
				rt.Errorf("%s gives %s as %q for %q, and says %q", format.Name, figure, got[figure], want[figure], said)
			}
		}
	})
}

func TestWhatNobodyLookedForIsNull(t *testing.T) {
	property.CheckFew(t, nightsTried, func(rt *rapid.T) {
		s := drawSleeper(rt)
		ran := rapid.SampledFrom([][]string{{"artifacts"}, {"desaturations"}, breathingDetectors}).Draw(rt, "detectors")
		b := s.scored(t, ran...)
		unlooked := []string{"arousals.index", "arousals.count", "legs.plms_index", "legs.movements", "spindles.density"}
		if skipped := rapid.Bool().Draw(rt, "pass left out"); skipped || !slices.Contains(ran, "breathing") {
			b.Study.SetSkipped(app.BreathingPass, skipped)
			unlooked = append(unlooked, "breathing.ahi", "breathing.rei", "breathing.hypopneas", "breathing.obstructive")
		}
		if !s.eeg {
			unlooked = append(unlooked, "sleep.tst_min", "breathing.ahi")
		}
		for path, f := range b.byEveryPath(ran...) {
			for _, figure := range unlooked {
				if value, listed := f[figure]; value != "" || !listed {
					rt.Errorf("%s: %s is %q", path, figure, value)
				}
			}
		}
	})
}
