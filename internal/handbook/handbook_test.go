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
	paths := []string{"../../README.md", "../../README.es.md"}
	for _, name := range slices.Concat(Pages, inSpanish("es/"), []string{"architecture", "development", "performance"}) {
		paths = append(paths, "../../docs/"+name+".md")
	}
	for _, path := range paths {
		page, err := os.ReadFile(path)
		if len(anchors(string(page))) < 2 {
			t.Errorf("%s has no sections: %v", path, err)
		}
		for _, found := range link.FindAllStringSubmatch(string(page), -1) {
			target, err := os.ReadFile(filepath.Join(filepath.Dir(path), cmp.Or(found[1], filepath.Base(path))))
			if err != nil || found[2] != "" && !slices.Contains(anchors(string(target)), found[2]) {
				t.Errorf("%s links to %s#%s: %v", path, found[1], found[2], err)
			}
		}
	}
}

func inSpanish(folder string) []string {
	return []string{folder + "first-night", folder + "first-study", folder + "first-lesson"}
}

// A step or a section that is added in one language alone shows here.
func TestTheSpanishPagesKeepInStepWithTheEnglish(t *testing.T) {
	Files = os.DirFS("../..")
	parts := regexp.MustCompile(`(?m)^(#+|\d\.|!)`)
	for _, name := range inSpanish("") {
		english, spanish := Page(name, "en"), Page(name, "es")
		if english == spanish || !slices.Equal(parts.FindAllString(english, -1), parts.FindAllString(spanish, -1)) {
			t.Errorf("%s differs in its sections, steps or pictures", name)
		}
	}
	if Page("scoring", "es") != Page("scoring", "en") || len(Picture("../window.png")) == 0 {
		t.Error("a page without a translation, or a translation's picture, is missing")
	}
}
