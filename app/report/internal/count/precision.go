package count

import (
	"huso/annotations"
	"huso/annotations/formats"
	"huso/app"
	"huso/app/internal/number"
)

// Precision is the share of a detector's marks that a person confirmed in a random sample, with its 95% interval.
type Precision struct {
	Sample int           `json:"sample"`
	Share  number.Figure `json:"precision"`
	Low    number.Figure `json:"low"`
	High   number.Figure `json:"high"`
}

func precisionsIn(file formats.File) map[annotations.Type]Precision {
	all := map[annotations.Type]Precision{}
	for _, t := range app.GalleryTypes {
		sampled := app.SampledIn(file, t)
		share, low, high := sampled.Precision()
		all[t] = Precision{sampled.Decided, number.Figure(share), number.Figure(low), number.Figure(high)}
	}
	return all
}
