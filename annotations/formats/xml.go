package formats

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"huso/internal/table"
)

const (
	maxXMLDepth    = 64
	maxXMLElements = 4 * MaxMarks
)

// element is an XML element, with its name in lower case.
type element struct {
	name, label string // label is its name or type attribute
	text        []byte
	line        int
	children    []*element
}

func parseXML(text string) (*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil } // it is decoded already
	open := []*element{{}}
	for count := 0; ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && len(open[0].children) > 0 {
			return open[0].children[0], nil
		} else if err != nil {
			return nil, fmt.Errorf("the XML is damaged or cut off: %w", err)
		}
		switch top := open[len(open)-1]; t := token.(type) {
		case xml.StartElement:
			if count++; len(open) > maxXMLDepth || count > maxXMLElements {
				return nil, fmt.Errorf("the XML is past the limit of %d levels or %d elements", maxXMLDepth, maxXMLElements)
			}
			e := &element{name: strings.ToLower(t.Name.Local)}
			e.line, _ = decoder.InputPos()
			for _, attribute := range t.Attr {
				if attribute.Name.Local == "name" || attribute.Name.Local == "type" {
					e.label = attribute.Value
				}
			}
			top.children, open = append(top.children, e), append(open, e)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if len(top.children) == 0 {
				top.text = append(top.text, t...)
			}
		}
	}
}

// all returns the elements at the end of a path of names.
func (e *element) all(path ...string) (found []*element) {
	if len(path) == 0 {
		return []*element{e}
	}
	for _, child := range e.children {
		if child.name == path[0] {
			found = append(found, child.all(path[1:]...)...)
		}
	}
	return found
}

// value returns the text of the first child that has one of these names.
func (e *element) value(names ...string) string {
	if i := slices.IndexFunc(e.children, func(child *element) bool { return slices.Contains(names, child.name) }); i >= 0 {
		return strings.TrimSpace(string(e.children[i].text))
	}
	return ""
}

// time reads a child of seconds; an absent one is 0.
func (e *element) time(name string) (time.Duration, error) {
	value, err := typedSeconds(cmp.Or(e.value(name), "0"))
	if err != nil {
		err = fmt.Errorf("line %d: %s: %w", e.line, name, err)
	}
	return value, err
}

func typedSeconds(text string) (time.Duration, error) {
	value, err := table.Point.Number(strings.Replace(text, ",", ".", 1))
	if err != nil {
		return 0, err
	}
	return seconds(value)
}

func readXML(text string, options Options) (*draft, error) {
	root, err := parseXML(text)
	switch {
	case err != nil:
		return nil, err
	case root.name == "psgannotation" || root.name == "cmpstudyconfig":
		return readScoredEvents(root)
	case root.name == "annotations":
		return readWonambi(root, options)
	}
	return nil, fmt.Errorf("%w: its XML is <%s>, not NSRR, Profusion or Wonambi", ErrNotScoring, root.name)
}
