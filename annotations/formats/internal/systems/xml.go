package systems

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"huso/annotations/formats/internal/draft"
	"huso/annotations/formats/internal/tabular"
	"huso/internal/table"
)

const (
	maxXMLDepth    = 64
	maxXMLElements = 4 * draft.MaxMarks
)

// element is an XML element. It is kept to 64 bytes, since a long scoring has over a million.
type element struct {
	tag        *tag
	attributes *[]xml.Attr // nil for none
	text       string
	line       int
	children   []*element
}

// tag is shared by the elements that have it.
type tag struct {
	written xml.Name
	folded  string
}

// name is in lower case.
func (e *element) name() string { return e.tag.folded }

// parseXML reads raw tokens, since no reader needs name spaces looked up, and so pairs the tags itself.
func parseXML(text string) (*element, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil } // it is decoded already
	tags := map[xml.Name]*tag{}
	open := []*element{{}}
	for count := 0; ; {
		token, err := decoder.RawToken()
		line, _ := decoder.InputPos()
		top := open[len(open)-1]
		switch {
		case errors.Is(err, io.EOF) && len(open) > 1:
			return nil, fmt.Errorf("the XML is damaged or cut off: <%s> of line %d is never closed", top.tag.written.Local, top.line)
		case errors.Is(err, io.EOF) && len(top.children) > 0:
			return top.children[0], nil
		case err != nil:
			return nil, fmt.Errorf("the XML is damaged or cut off: %w", err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			count++
			if len(open) > maxXMLDepth || count > maxXMLElements {
				return nil, fmt.Errorf("the XML is past the limit of %d levels or %d elements", maxXMLDepth, maxXMLElements)
			}
			e := &element{tag: tags[t.Name], line: line}
			if e.tag == nil {
				e.tag = &tag{t.Name, strings.ToLower(t.Name.Local)}
				tags[t.Name] = e.tag
			}
			if len(t.Attr) > 0 {
				e.attributes = new(t.Attr)
			}
			top.children = append(top.children, e)
			open = append(open, e)
		case xml.EndElement:
			if len(open) == 1 || t.Name != top.tag.written {
				return nil, fmt.Errorf("the XML is damaged or cut off: </%s> of line %d closes nothing", t.Name.Local, line)
			}
			open = open[:len(open)-1]
		case xml.CharData:
			if len(top.children) == 0 && (len(top.text) > 0 || len(bytes.TrimSpace(t)) > 0) {
				top.text += string(t[:min(len(t), table.MaxLineBytes-len(top.text))])
			}
		}
	}
}

// all returns the elements at the end of a path of names.
func (e *element) all(path ...string) (found []*element) {
	for _, child := range e.children {
		if child.name() == path[0] && len(path) == 1 {
			found = append(found, child)
		} else if child.name() == path[0] {
			found = append(found, child.all(path[1:]...)...)
		}
	}
	return found
}

// attribute returns the value of the first attribute that has one of these names.
func (e *element) attribute(names ...string) string {
	if e.attributes == nil {
		return ""
	}
	for _, a := range *e.attributes {
		if slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, a.Name.Local) }) {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// value returns the text of the first child that has one of these names, or else of such an attribute.
func (e *element) value(names ...string) string {
	if i := slices.IndexFunc(e.children, func(child *element) bool { return slices.Contains(names, child.name()) }); i >= 0 {
		return strings.TrimSpace(e.children[i].text)
	}
	return e.attribute(names...)
}

// time reads a child of seconds; an absent one is 0.
func (e *element) time(name string) (time.Duration, error) {
	value, err := tabular.TypedSeconds(cmp.Or(e.value(name), "0"))
	if err != nil {
		err = fmt.Errorf("line %d: %s: %w", e.line, name, err)
	}
	return value, err
}

func ReadXML(text string, options draft.Options) (*draft.Draft, error) {
	root, err := parseXML(text)
	switch {
	case err != nil:
		return nil, err
	case root.name() == "psgannotation" || root.name() == "cmpstudyconfig":
		return readScoredEvents(root)
	case root.name() == "annotations":
		return readWonambi(root, options)
	case root.name() == "patientstudy":
		return readAlice(root)
	case root.name() == "eventexport":
		return readRemLogic(root)
	}
	return nil, fmt.Errorf("%w: its XML is <%s>, not NSRR, Profusion, Wonambi, Alice or RemLogic", draft.ErrNotScoring, root.name())
}

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*\bencoding\s*=\s*["']([^"']+)`)

// InDeclaredEncoding converts XML that is not UTF-8 from the code page that it names.
func InDeclaredEncoding(data []byte) []byte {
	parts := declaredEncoding.FindSubmatch(data[:min(len(data), 200)])
	if parts == nil || utf8.Valid(data) || bytes.HasPrefix(bytes.ToLower(parts[1]), []byte("utf")) {
		return data
	}
	if codePage, err := htmlindex.Get(string(parts[1])); err == nil {
		if converted, err := codePage.NewDecoder().Bytes(data); err == nil {
			return converted
		}
	}
	return data
}
