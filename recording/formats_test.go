package recording

import (
	"slices"
	"strings"
	"testing"
)

func TestEachExtensionBelongsToOneFormat(t *testing.T) {
	for _, f := range Formats {
		for _, extension := range slices.Concat(f.Extensions, f.Companions) {
			named, isCompanion, found := FormatNamedBy("NIGHT" + strings.ToUpper(extension))
			if !found || named.Name != f.Name || isCompanion != slices.Contains(f.Companions, extension) || f.read == nil {
				t.Errorf("%s of %s is taken for %q", extension, f.Name, named.Name)
			}
		}
	}
}
