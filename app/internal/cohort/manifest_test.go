package cohort

import (
	"math"
	"os"
	"path/filepath"
	"testing"
)

func FuzzManifest(f *testing.F) {
	f.Add("recording,scoring,subject,rate,from,to\na.txt,a.tsv,1,200,0,1000\n")
	f.Add("Title\n\nRecording;Scoring;Subject;Rate\n\"a;b\";c;d;173,61\n# end\n")
	path := filepath.Join(f.TempDir(), "manifest")
	f.Fuzz(func(t *testing.T, text string) {
		_ = os.WriteFile(path, []byte(text), 0o644)
		rows, _, _ := ReadManifest(path)
		for _, row := range rows {
			if rate, err := row.Number("rate", 0); err == nil && (math.IsNaN(rate) || math.IsInf(rate, 0)) {
				t.Fatalf("line %d gives a rate of %g", row.Line, rate)
			}
		}
	})
}
