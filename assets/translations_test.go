package assets

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"huso/internal/i18n"
)

func literal(e ast.Expr) (string, bool) {
	switch e := e.(type) {
	case *ast.BasicLit:
		text, err := strconv.Unquote(e.Value)
		return text, err == nil
	case *ast.BinaryExpr:
		left, leftOK := literal(e.X)
		right, rightOK := literal(e.Y)
		return left + right, leftOK && rightOK
	}
	return "", false
}

// sourceTexts finds the literals that are the first argument of one of the named functions, or in analysis the value of such a field.
func sourceTexts(t *testing.T, names []string, keep func(path, text string) bool) map[string]bool {
	texts := map[string]bool{}
	err := filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != ".." && entry.Name()[0] == '.' {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		ast.Inspect(file, func(node ast.Node) bool {
			name, value := ast.Expr(nil), ast.Expr(nil)
			if call, ok := node.(*ast.CallExpr); ok && len(call.Args) > 0 {
				name, value = call.Fun, call.Args[0]
			} else if field, ok := node.(*ast.KeyValueExpr); ok && strings.Contains(path, "analysis") {
				name, value = field.Key, field.Value
			}
			if selector, ok := name.(*ast.SelectorExpr); ok {
				name = selector.Sel
			}
			if id, ok := name.(*ast.Ident); ok && slices.Contains(names, id.Name) {
				if text, ok := literal(value); ok && keep(filepath.ToSlash(path), text) {
					texts[text] = true
				}
			}
			return true
		})
		return err
	})
	if err != nil || len(texts) < 100 {
		t.Fatal(len(texts), err)
	}
	return texts
}

func checkCatalog(t *testing.T, texts map[string]bool, spanish map[string]string) {
	t.Helper()
	for _, text := range slices.Sorted(maps.Keys(texts)) {
		if translated, ok := spanish[text]; !ok {
			t.Errorf("missing: %s", text)
		} else if !slices.Equal(i18n.Verb.FindAllString(text, -1), i18n.Verb.FindAllString(translated, -1)) {
			t.Errorf("other blanks: %s", translated)
		}
	}
	for text := range spanish {
		if !texts[text] {
			t.Errorf("no longer used: %s", text)
		}
	}
}

func TestEveryTextHasASpanishOneWithTheSameBlanks(t *testing.T) {
	names := []string{"T", "Tf", "Later", "tr", "trf", "later", "Label", "Newf"}
	checkCatalog(t, sourceTexts(t, names, func(string, string) bool { return true }), Translations("es_CL.UTF-8"))
}

func TestEveryMessageThatCanReachTheWindowHasASpanishOne(t *testing.T) {
	commandsOnly := regexp.MustCompile(
		`^../(scripts|analysis/(segments|learn)|app/(cli|batch|classify|demo|manifest|internal/cohort|detectors/(plan|learner|internal))|internal/testkit)`,
	)
	prose := regexp.MustCompile(`[a-z]{2,},? [a-z]+([ :]|$)|^(line|sheet|record) %`)
	checkCatalog(t, sourceTexts(t, []string{"Errorf", "New", "warnf", "Sprintf"}, func(path, text string) bool {
		return !commandsOnly.MatchString(path) && prose.MatchString(text)
	}), Messages("es"))
}

func TestAFinishedMessageIsTranslatedAroundItsValues(t *testing.T) {
	i18n.UseMessages(Messages("es"))
	defer i18n.UseMessages(nil)
	for english, want := range map[string]string{
		`/nights/a: b.csv: line 7: onset: "the file is empty" is not a number`: `/nights/a: b.csv: línea 7: onset: "the file is empty" no es un número`,
		`night.edf: the file is empty`:                                         `night.edf: el archivo está vacío`,
		`no space left on device`:                                              `no space left on device`,
	} {
		if got := i18n.Message(english); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
