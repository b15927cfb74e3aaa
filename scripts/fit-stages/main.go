// Command fit-stages fits the embedded staging model on Sleep-EDF band powers, which
// are tables and not recordings. Usage: fit-stages FOLDER MODEL
//
// It also prints the kappa of five folds by subject, which goes on the model's card.
package main

import (
	"compress/gzip"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"huso/analysis"
	"huso/analysis/learn/metrics"
	"huso/analysis/staging"
	"huso/app/detectors"
)

const folds = 5

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: fit-stages FOLDER MODEL")
	}
	if err := run(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(folder, output string) error {
	paths, _ := filepath.Glob(filepath.Join(folder, "SC4*.tsv.gz"))
	var nights []staging.Night
	var fold []int
	for _, path := range paths {
		night, err := read(path)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		subject, _ := strconv.Atoi(filepath.Base(path)[3:5])
		nights = append(nights, night)
		fold = append(fold, subject%folds)
	}
	model, err := staging.Fit(context.Background(), nights)
	if err != nil {
		return err
	}
	file := detectors.Model{
		Format:   detectors.LatestModelVersion,
		Detector: "stages",
		Method:   "default",
		Features: staging.Features,
		Data: fmt.Sprintf(
			"Sleep-EDF (Kemp et al., PhysioNet; ODC-By): %d nights with expert stages, as band powers computed by rohnns/automated-sleep-staging (MIT).",
			len(nights),
		),
	}
	if file.Parameters, err = json.Marshal(model); err != nil {
		return err
	}
	if err := file.Write(output, nil); err != nil { // so that it can be tried while the folds run
		return err
	}
	if file.Scores, err = crossValidate(nights, fold); err != nil {
		return err
	}
	fmt.Println(file.Scores)
	return file.Write(output, nil)
}

func crossValidate(nights []staging.Night, fold []int) (map[string]float64, error) {
	models, err := analysis.Each(context.Background(), folds, func(ctx context.Context, f int) (staging.Model, error) {
		var training []staging.Night
		for i, n := range nights {
			if fold[i] != f {
				training = append(training, n)
			}
		}
		return staging.Fit(ctx, training)
	})
	if err != nil {
		return nil, err
	}
	pooled := map[string]metrics.Confusion{}
	for f, model := range models {
		for i, n := range nights {
			if fold[i] != f {
				continue
			}
			const halfHour = 60
			for from := 0; from+halfHour <= len(n.Stages); from += halfHour {
				excerpt := staging.Night{EEG: []staging.Powers{n.EEG[0][from : from+halfHour]}}
				count(pooled, "kappa_fpz_cz_half_hours", model.Probabilities(excerpt), n.Stages[from:from+halfHour])
			}
			for name, channels := range map[string]staging.Night{
				"fpz_cz": {EEG: n.EEG[:1]}, "pz_oz": {EEG: n.EEG[1:]}, "fpz_cz_eog": {EEG: n.EEG[:1], EOG: n.EOG}, "two_eeg_eog": n,
			} {
				count(pooled, "kappa_"+name, model.Probabilities(channels), n.Stages)
			}
		}
	}
	scores := map[string]float64{}
	for name, c := range pooled {
		scores[name] = math.Round(1000*c.Kappa()) / 1000
	}
	return scores, nil
}

func count(pooled map[string]metrics.Confusion, name string, probabilities [][]float64, stages []int) {
	if pooled[name] == nil {
		pooled[name] = metrics.NewConfusion(staging.Classes)
	}
	for i, stage := range stages {
		if stage != staging.Unknown && probabilities[i] != nil {
			pooled[name][stage][floats.MaxIdx(probabilities[i])]++
		}
	}
}

func read(path string) (night staging.Night, err error) {
	file, err := os.Open(path)
	if err != nil {
		return night, err
	}
	defer file.Close()
	unzipped, err := gzip.NewReader(file)
	if err != nil {
		return night, err
	}
	table := csv.NewReader(unzipped)
	table.Comma = '\t'
	rows, err := table.ReadAll()
	if err != nil {
		return night, err
	}
	var channels [3]staging.Powers
	for _, row := range rows[1:] {
		night.Stages = append(night.Stages, slices.Index([]string{"W", "N1", "N2", "N3", "R"}, row[0]))
		for c := range channels {
			logs := make([]float64, len(staging.Bands))
			for k := 0; k < len(logs); k++ {
				if logs[k], err = strconv.ParseFloat(row[1+c*len(staging.Bands)+k], 64); err != nil {
					logs = nil // an epoch without values
				}
			}
			channels[c] = append(channels[c], logs)
		}
	}
	night.EEG, night.EOG = channels[:2], channels[2]
	return night, nil
}
