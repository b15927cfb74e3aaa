package handbook

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	link    = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading = regexp.MustCompile(`(?m)^#+ (.*)`)
)

func anchors(page string) (all []string) {
	for _, found := range heading.FindAllStringSubmatch(page, -1) {
		all = append(all, strings.NewReplacer(" ", "-", ",", "", "'", "").Replace(strings.ToLower(found[1])))
	}
	return all
}

func TestEveryPageIsThereAndItsLinksLeadSomewhere(t *testing.T) {
	Files = os.DirFS("../..")
	for _, name := range slices.Concat(Pages, []string{"architecture", "development", "performance"}) {
		if len(anchors(Page(name))) < 2 {
			t.Errorf("%s has no sections", name)
		}
		for _, found := range link.FindAllStringSubmatch(Page(name), -1) {
			target, err := os.ReadFile(filepath.Join("../../docs", cmp.Or(found[1], name+".md")))
			if err != nil || found[2] != "" && !slices.Contains(anchors(string(target)), found[2]) {
				t.Errorf("%s links to %s#%s: %v", name, found[1], found[2], err)
			}
		}
	}
}
