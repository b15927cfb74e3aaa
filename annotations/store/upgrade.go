package store

import (
	"strconv"
	"strings"

	"huso/annotations"
)

// upgradeOrigin gives a mark the least fall that releases up to 0.2.0 kept only in the text of its settings.
func upgradeOrigin(origin *annotations.Origin) {
	for pair := range strings.FieldsSeq(origin.Settings) {
		text, isFall := strings.CutPrefix(pair, "desaturation=")
		if points, err := strconv.ParseFloat(text, 64); isFall && err == nil && points > annotations.SmallestFall {
			origin.LeastFall = points
		}
	}
}
