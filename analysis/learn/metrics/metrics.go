// Package metrics measures agreement between a reference and another opinion.
// A figure that is undefined is NaN.
package metrics

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"huso/recording"
)

// Counts are the outcomes of matching events.
type Counts struct{ TP, FP, FN int }

// Plus returns the pooled counts.
func (c Counts) Plus(o Counts) Counts { return Counts{c.TP + o.TP, c.FP + o.FP, c.FN + o.FN} }

// Precision returns the share of the other's events that the reference has.
func (c Counts) Precision() float64 { return float64(c.TP) / float64(c.TP+c.FP) }

// Recall returns the share of the reference's events that the other has.
func (c Counts) Recall() float64 { return float64(c.TP) / float64(c.TP+c.FN) }

// F1 returns 2·TP / (2·TP + FP + FN).
func (c Counts) F1() float64 { return float64(2*c.TP) / float64(2*c.TP+c.FP+c.FN) }

// Match pairs events one to one, best overlap first, where they overlap by at least
// this intersection over union. It returns each reference event's partner, or −1.
func Match(reference, other []recording.Span, iou float64) ([]int, Counts) {
	type pair struct {
		r, o int
		iou  float64
	}
	order, longest := make([]int, len(other)), recording.Span{}
	for i, s := range other {
		order[i], longest.End = i, max(longest.End, s.Length())
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(other[a].Start, other[b].Start) })
	var pairs []pair
	for r, span := range reference {
		from := sort.Search(len(order), func(i int) bool { return other[order[i]].Start >= span.Start-longest.End })
		for _, o := range order[from:] {
			if other[o].Start >= span.End {
				break
			}
			if shared := span.IoU(other[o]); shared > 0 && shared >= iou-1e-9 {
				pairs = append(pairs, pair{r, o, shared})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.iou, a.iou) })
	partners := slices.Repeat([]int{-1}, len(reference))
	taken := make([]bool, len(other))
	matched := 0
	for _, p := range pairs {
		if partners[p.r] < 0 && !taken[p.o] {
			partners[p.r], taken[p.o], matched = p.o, true, matched+1
		}
	}
	return partners, Counts{matched, len(other) - matched, len(reference) - matched}
}

// Confusion counts cases by the reference's class (rows) and the other's (columns).
type Confusion [][]int

// NewConfusion returns an empty matrix.
func NewConfusion(classes int) Confusion {
	return slices.Collect(slices.Chunk(make([]int, classes*classes), classes))
}

// Add pools another matrix into c.
func (c Confusion) Add(o Confusion) {
	for i, row := range o {
		for j, n := range row {
			c[i][j] += n
		}
	}
}

func (c Confusion) margins(k int) (row, column float64) {
	for j := range c {
		row, column = row+float64(c[k][j]), column+float64(c[j][k])
	}
	return row, column
}

// Total returns the number of cases.
func (c Confusion) Total() int {
	total := 0
	for k := range c {
		row, _ := c.margins(k)
		total += int(row)
	}
	return total
}

// Accuracy returns the share of cases agreed on.
func (c Confusion) Accuracy() float64 {
	agreed := 0
	for k := range c {
		agreed += c[k][k]
	}
	return float64(agreed) / float64(c.Total())
}

// Kappa returns Cohen's kappa: agreement beyond chance.
func (c Confusion) Kappa() float64 {
	chance, total := 0.0, float64(c.Total())
	for k := range c {
		row, column := c.margins(k)
		chance += row * column / (total * total)
	}
	return (c.Accuracy() - chance) / (1 - chance)
}

// Sensitivity returns the share of class k that was recognised.
func (c Confusion) Sensitivity(k int) float64 {
	row, _ := c.margins(k)
	return float64(c[k][k]) / row
}

// Selectivity returns the share of what was called class k that is.
func (c Confusion) Selectivity(k int) float64 {
	_, column := c.margins(k)
	return float64(c[k][k]) / column
}

// Specificity returns the share of the other classes that was not called k.
func (c Confusion) Specificity(k int) float64 {
	row, column := c.margins(k)
	return 1 - (column-float64(c[k][k]))/(float64(c.Total())-row)
}

// ROC is the true against the false positive rate, as the threshold falls.
type ROC struct{ FPR, TPR []float64 }

// NewROC ranks scores against classes 0 and 1. It is empty unless both occur.
func NewROC(scores []float64, classes []int) ROC {
	order, positives := make([]int, len(scores)), 0.0
	for i := range order {
		order[i], positives = i, positives+float64(classes[i])
	}
	negatives := float64(len(scores)) - positives
	if positives == 0 || negatives == 0 {
		return ROC{}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	roc, hits := ROC{[]float64{0}, []float64{0}}, 0.0
	for rank, i := range order {
		hits += float64(classes[i])
		if rank == len(order)-1 || scores[order[rank+1]] != scores[i] {
			roc.FPR = append(roc.FPR, (float64(rank+1)-hits)/negatives)
			roc.TPR = append(roc.TPR, hits/positives)
		}
	}
	return roc
}

// Area returns the area under the curve.
func (r ROC) Area() float64 {
	if len(r.FPR) == 0 {
		return math.NaN()
	}
	area := 0.0
	for i := 1; i < len(r.FPR); i++ {
		area += (r.FPR[i] - r.FPR[i-1]) * (r.TPR[i] + r.TPR[i-1]) / 2
	}
	return area
}

// At returns the best true positive rate within a false positive rate.
func (r ROC) At(fpr float64) float64 {
	tpr := math.NaN()
	for i := 0; i < len(r.FPR) && r.FPR[i] <= fpr; i++ {
		tpr = r.TPR[i]
	}
	return tpr
}

// Information returns the mutual information of a feature and the class, and the
// entropy of each, in bits. The feature is cut into bins of equal width.
func Information(x []float64, classes []int, classCount int) (mutual, ofFeature, ofClass float64) {
	const bins = 10
	lo, hi := x[0], x[0]
	for _, v := range x {
		if v < lo {
			lo = v
		} else if v > hi {
			hi = v
		}
	}
	joint := make([]float64, (bins+1)*(classCount+1))
	byBin := joint[bins*classCount:][:bins]
	byClass := joint[bins*classCount+bins:][:classCount]
	perUnit := bins / (hi - lo + 1e-300)
	for i, v := range x {
		bin := max(0, min(bins-1, int((v-lo)*perUnit)))
		joint[bin*classCount+classes[i]]++
		byBin[bin]++
		byClass[classes[i]]++
	}
	entropy := func(counts []float64) (h float64) {
		for _, n := range counts {
			if p := n / float64(len(x)); p > 0 {
				h -= p * math.Log2(p)
			}
		}
		return h
	}
	ofFeature, ofClass = entropy(byBin), entropy(byClass)
	return ofFeature + ofClass - entropy(joint[:bins*classCount]), ofFeature, ofClass
}
