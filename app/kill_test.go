package app

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strconv"
	"testing"
	"time"

	"huso/annotations"
	"huso/annotations/store"
	"huso/app/apptest"
)

// scoreForever draws numbered marks, and prints the count whenever the status bar would say Saved.
func scoreForever(t *testing.T, path string) {
	s, _ := open(t, path)
	for {
		for range 3 {
			s.Scoring.Add(annotations.Mark{Onset: time.Duration(s.Scoring.Len()) * time.Second, Type: annotations.Arousal})
		}
		if status := s.Settle(); !status.Pending && status.Problem == nil {
			fmt.Println(s.Scoring.Len())
		} else {
			t.Fatal(status)
		}
	}
}

func TestAHundredKillsLoseNothingThatWasShownAsSaved(t *testing.T) {
	if path := os.Getenv("HUSO_SCORE_FOREVER"); path != "" {
		scoreForever(t, path)
	}
	if testing.Short() {
		t.Skip("it starts a hundred processes")
	}
	path := apptest.Night(t)
	random := rand.New(rand.NewPCG(1, 0))
	for kill := range 100 {
		scorer := exec.Command(os.Args[0], "-test.run", t.Name())
		scorer.Env = append(os.Environ(), "HUSO_SCORE_FOREVER="+path)
		out, _ := scorer.StdoutPipe()
		if err := scorer.Start(); err != nil {
			t.Fatal(err)
		}
		saved := 0
		for lines := bufio.NewScanner(out); lines.Scan(); {
			if saved == 0 {
				time.AfterFunc(time.Duration(random.IntN(8000))*time.Microsecond, func() { _ = scorer.Process.Kill() })
			}
			saved, _ = strconv.Atoi(lines.Text())
		}
		_ = scorer.Wait()
		doc, err := store.Read(path + store.Extension)
		if err != nil || saved == 0 || len(doc.Sheets[0].Marks) < saved || len(doc.Sheets[0].Log) != len(doc.Sheets[0].Marks) {
			t.Fatalf("kill %d, with %d marks shown as saved: %v", kill, saved, err)
		}
	}
}
