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

// sourceTexts finds what the code translates: the first argument of the translating functions, and the labels of settings.
func sourceTexts(t *testing.T) map[string]bool {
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
			if id, ok := name.(*ast.Ident); ok && slices.Contains([]string{"T", "Tf", "Later", "tr", "trf", "later", "Label"}, id.Name) {
				if text, ok := literal(value); ok {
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

func TestEveryTextHasASpanishOneWithTheSameBlanks(t *testing.T) {
	texts, spanish, verbs := sourceTexts(t), Translations("es_CL.UTF-8"), regexp.MustCompile(`%[.\d]*[dsfgv%]`)
	for _, text := range slices.Sorted(maps.Keys(texts)) {
		if translated, ok := spanish[text]; !ok {
			t.Errorf("missing: %s", text)
		} else if !slices.Equal(verbs.FindAllString(text, -1), verbs.FindAllString(translated, -1)) {
			t.Errorf("other blanks: %s", translated)
		}
	}
	for text := range spanish {
		if !texts[text] {
			t.Errorf("no longer used: %s", text)
		}
	}
}
