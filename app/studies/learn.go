package studies

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"time"

	"huso/analysis"
	"huso/app"
	"huso/app/detectors"
	"huso/app/internal/pairing"
	"huso/app/prefs"
)

// Learn moves a model towards the decisions in the folder's scoring files. Unless the request has one,
// it starts from the embedded model, since the folder's own has already been taught these decisions.
func (f *Folder) Learn(
	ctx context.Context,
	d *detectors.Detector,
	request detectors.Request,
) (_ detectors.Adaptation, leftOut []string, _ error) {
	recipe, err := app.RecipeFor(f.Path)
	if err != nil {
		return detectors.Adaptation{}, nil, err
	}
	if usual, _ := recipe.Request(d); request.Method == "" && request.Model == nil && len(request.Settings) == 0 {
		request.Method, request.Settings = usual.Method, usual.Settings
	}
	type reviews struct {
		study    *app.Study
		examples []detectors.Example
	}
	all, err := each(analysis.Part(ctx, 0, 2), f.Names(), func(ctx context.Context, name string) (r reviews, err error) {
		if r.study, err = f.read(name); err != nil {
			return r, err
		}
		if _, err = r.study.Gather(app.Beside{}, f.Scorings); err == nil {
			r.examples, err = r.study.Reviews(ctx, d, subjectOf(name))
		}
		if len(r.examples) == 0 {
			return reviews{}, errors.Join(err, r.study.Close())
		}
		return r, err
	})
	var examples []detectors.Example
	for _, o := range all {
		if o.value.study != nil {
			defer o.value.study.Close()
		}
		if o.err != nil {
			leftOut = append(leftOut, fmt.Sprintf("%s is left out: %s", o.name, f.why(o.err)))
		}
		examples = append(examples, o.value.examples...)
	}
	if err != nil {
		return detectors.Adaptation{}, leftOut, err
	}
	learnt, err := d.LearnFrom(analysis.Part(ctx, 1, 2), request, examples)
	return learnt, leftOut, err
}

var bidsSubject = regexp.MustCompile(`\bsub-[a-zA-Z0-9]+`)

// subjectOf keeps one sleeper's nights together where their names say so.
func subjectOf(name string) string { return cmp.Or(bidsSubject.FindString(name), name) }

// Adopt stores a model in the folder, names it in the recipe, and detects again with it.
// That replaces unreviewed candidates only, and leaves signed studies and those with a setting of their own.
func (f *Folder) Adopt(ctx context.Context, model *detectors.Model, tell func(Row)) (problems []string, _ error) {
	d, err := detectors.Named(model.Detector)
	if err != nil {
		return nil, err
	}
	// The name is dated, since marks name the model that proposed them.
	path := filepath.Join(f.Path, d.Name+time.Now().Format("-2006-01-02-150405")+pairing.ModelSuffix)
	if err := model.Write(path, nil); err != nil {
		return nil, err
	}
	err = app.ChangeRecipe(f.Path, func(r *app.Recipe) {
		r.Detectors[d.Name] = prefs.DetectorUse{
			Method:   model.Method,
			Model:    path,
			Settings: model.Settings,
			Channels: r.Detectors[d.Name].Channels,
		}
	})
	if err != nil {
		return nil, err
	}
	return f.detectEach(ctx, func(study *app.Study) []*detectors.Detector {
		if study.HasRun(d) && study.UsualRequest(d).ModelFile == path {
			return []*detectors.Detector{d}
		}
		return nil
	}, tell)
}
