package traces

import (
	"image"
	"slices"
	"testing"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/app/apptest"
	"huso/ui/internal/look"
	"huso/viewer"
)

func TestThePageDrawnAheadIsUsedUnlessSomethingOnItChanged(t *testing.T) {
	loop := apptest.NewLoop()
	study, err := app.Open(apptest.Night(t), app.Options{Dispatch: loop.Dispatch})
	if err != nil {
		t.Fatal(err)
	}
	defer study.Close()
	lanes := viewer.Montages(study.Recording)[0].Lanes(study.Recording)
	pages := newPager(study.Jobs)
	second := func() picturing {
		return picturing{study.Page(study.Grid().Span(1), slices.Clone(lanes), app.Display{}), &viewer.Light, image.Pt(800, 500), 1}
	}
	for name, change := range map[string]func(){
		"nothing": func() {},
		"a mark": func() {
			study.AddMark(annotations.Mark{Onset: 40 * time.Second, Duration: time.Second, Type: annotations.Arousal})
		},
		"a stage": func() { study.Scoring.SetStage(study.Grid().Span(1), annotations.REM) },
		"a gain":  func() { lanes[0].Range /= 2 },
	} {
		pages.prepare(second())
		loop.Until(t, func() bool { return !pages.busy })
		ahead := pages.aheadImage
		change()
		shown, _ := pages.draw(second())
		fresh, _ := second().drawWith(viewer.NewRenderer(look.Fonts()))
		if !slices.Equal(shown.Pix, fresh.Pix) || (shown == ahead) != (name == "nothing") {
			t.Errorf("after changing %s", name)
		}
	}
}
