package systems

import (
	"cmp"
	"strings"
	"time"

	"huso/annotations/formats/internal/draft"
	"huso/recording"
)

func readWonambi(root *element, options draft.Options) (*draft.Draft, error) {
	d := &draft.Draft{File: draft.File{Format: "Wonambi XML"}}
	for _, dataset := range root.all("dataset") {
		d.Start, _ = recording.ParseStart(dataset.value("start_time")) // without one, the onsets count from the recording's
	}
	raters := root.all("rater")
	var names []string
	for _, rater := range raters {
		names = append(names, rater.attribute("name"))
	}
	chosen, err := 0, error(nil)
	if len(raters) > 1 {
		chosen, err = draft.ChooseScorer(names, options.Scorer)
	}
	if err != nil || len(raters) == 0 {
		return d, err
	}
	rater := raters[chosen]
	add := func(e *element, prefix, label string) {
		var start, end time.Duration
		var startErr, endErr error
		start, startErr = e.time(prefix + "_start")
		end, endErr = e.time(prefix + "_end")
		err = cmp.Or(err, startErr, endErr)
		channel, _, _ := strings.Cut(e.value(prefix+"_chan"), " (") // Wonambi adds its channel group
		added := d.AddAt(e.line, start, max(0, end-start), cmp.Or(label, "?"), channel)
		added.Scorer = rater.attribute("name")
		added.StageColumn = prefix == "epoch"
	}
	for _, e := range rater.all("bookmarks", "bookmark") {
		add(e, "bookmark", e.value("bookmark_name"))
	}
	for _, kind := range rater.all("events", "event_type") {
		for _, e := range kind.all("event") {
			add(e, "event", kind.attribute("type", "name"))
		}
	}
	for _, e := range rater.all("stages", "epoch") {
		add(e, "epoch", e.value("stage"))
	}
	return d, err
}
