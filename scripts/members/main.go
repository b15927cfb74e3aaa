// Members lists the exported fields and methods of every type that the module in the working folder exports,
// also through an alias. apidiff does not look into a type that has moved to another package.
package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"log"
	"os"
	"os/exec"
	"strings"
)

func main() {
	if err := list(); err != nil {
		log.Fatal(err)
	}
}

func list() error {
	listed, err := exec.Command("go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", "./...").Output()
	if err != nil {
		return err
	}
	compiled := map[string]string{}
	for line := range strings.Lines(string(listed)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		compiled[path] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for path, file := range compiled {
		if !strings.HasPrefix(path, "huso/") || strings.Contains(path, "/internal") || file == "" {
			continue
		}
		p, err := packages.Import(path)
		if err != nil {
			return err
		}
		for _, name := range p.Scope().Names() {
			if t, isType := p.Scope().Lookup(name).(*types.TypeName); isType && t.Exported() {
				printMembers(path+"."+name, types.Unalias(t.Type()))
			}
		}
	}
	return nil
}

func printMembers(name string, t types.Type) {
	if record, isStruct := t.Underlying().(*types.Struct); isStruct {
		for field := range record.Fields() {
			if field.Exported() {
				fmt.Println(name, field.Name(), worded(field.Type()))
			}
		}
	}
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if signature, isFunc := method.Type().(*types.Signature); isFunc && method.Obj().Exported() {
			fmt.Println(name, method.Obj().Name(), wordedAll(signature.Params()), wordedAll(signature.Results()))
		}
	}
}

// worded leaves the packages out, since a type may have moved.
func worded(t types.Type) string {
	return types.TypeString(t, func(*types.Package) string { return "" })
}

func wordedAll(values *types.Tuple) (all []string) {
	for value := range values.Variables() {
		all = append(all, worded(value.Type()))
	}
	return all
}
