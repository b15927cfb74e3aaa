// Command simulate-legs writes the simulated nights that the embedded leg models
// are fitted on, with their manifest. Usage: simulate-legs PSG-FOLDER OUTPUT-FOLDER
package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"time"

	"huso/analysis/legs/simulate"
	"huso/internal/atomicfile"
	"huso/recording"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: simulate-legs PSG-FOLDER OUTPUT-FOLDER")
	}
	manifest := "recording,scoring,subject\n"
	for seed := range uint64(8) { // tests use seeds from 100
		name := fmt.Sprintf("legs%d.edf", seed)
		if err := write(filepath.Join(os.Args[2], name), seed, []int{100, 128, 200, 256}[seed/2]); err != nil {
			log.Fatal(err)
		}
		manifest += fmt.Sprintf("%s,%s,%d\n", name, name, seed%2) // the two people whose resting EMG is used
	}
	if err := atomicfile.WriteBytes(filepath.Join(os.Args[2], "legs.csv"), nil, []byte(manifest)); err != nil {
		log.Fatal(err)
	}
}

func write(path string, seed uint64, rate int) error {
	const seconds = 3600
	night, err := simulate.New(os.Args[1], seed, float64(rate), seconds)
	if err != nil {
		return err
	}
	file := recording.EDFPlus{
		Equipment: recording.SyntheticEquipment,
		Records:   seconds,
		Record:    time.Second,
		Signals: []recording.EDFSignal{
			{Label: "EMG LAT", Unit: "uV", Range: 1200, Samples: rate},
			{Label: "ECG", Unit: "uV", Range: 2400, Samples: rate},
		},
		Fill: func(record int, signals [][]float64) {
			copy(signals[0], night.EMG[record*rate:])
			copy(signals[1], night.ECG[record*rate:])
		},
	}
	for _, m := range night.Movements {
		file.Annotations = append(file.Annotations, recording.Annotation{Onset: m.Start, Duration: m.Length(), Text: "leg_movement"})
	}
	return atomicfile.Write(path, nil, func(w io.Writer) error { return file.Write(w) })
}
