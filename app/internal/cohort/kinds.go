package cohort

import (
	"huso/analysis/learn/metrics"
	"huso/annotations"
	"huso/app/internal/agreement"
)

// KindConfusion counts the matched events by the reference's type, and then by the detector's.
type KindConfusion map[annotations.Type]map[annotations.Type]int

func (e *Evaluation) addKinds(types []annotations.Type, truth, found []annotations.Mark, iou float64) {
	if e.ByType == nil {
		e.ByType = map[annotations.Type]agreement.EventAgreement{}
		e.Kinds = KindConfusion{}
	}
	for _, t := range types {
		if theirs, ours := annotations.OfTypes(truth, t), annotations.OfTypes(found, t); len(theirs)+len(ours) > 0 {
			e.ByType[t] = e.ByType[t].Plus(agreement.CompareEvents(theirs, ours, iou))
		}
	}
	partners, _ := metrics.Match(agreement.Matchable(truth), agreement.Matchable(found), iou)
	for i, partner := range partners {
		if partner < 0 {
			continue
		}
		if e.Kinds[truth[i].Type] == nil {
			e.Kinds[truth[i].Type] = map[annotations.Type]int{}
		}
		e.Kinds[truth[i].Type][found[partner].Type]++
	}
}
