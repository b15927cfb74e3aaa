package dialogs

import (
	"path/filepath"
	"strings"

	"huso/annotations"
	"huso/annotations/formats"
	"huso/internal/i18n"
	"huso/ui/internal/look"
)

// Leaving says what an export may leave out, and takes the user's choice.
type Leaving struct {
	Unreviewed int // candidates that would be written
	Hidden     int // candidates under a confidence threshold, which never are
	Filter     *annotations.Filter
}

func (l Leaving) field() field {
	check := look.NewCheck(
		i18n.Tf("Leave out unreviewed candidates (%d)", l.Unreviewed),
		false,
		func(on bool) { l.Filter.ReviewedOnly = on },
	)
	if l.Unreviewed == 0 {
		check.Disable()
	}
	f := field{control: check}
	if l.Hidden > 0 {
		f.hint = i18n.Tf("The confidence slider leaves out %d more.", l.Hidden)
	}
	return f
}

func checkField(label string, value *bool) field {
	return field{control: look.NewCheck(label, *value, func(on bool) { *value = on })}
}

// formatField picks a file's extension.
func formatField(name *look.Entry, extensions []string, label func(extension string) string) field {
	return field{name: i18n.T("Format"), control: look.ChoiceButton(extensions, extensions[0], label, func(extension string) {
		name.SetText(WithExtension(name.Text, extension))
	})}
}

// Export asks how and where to export a scoring.
func (h *Host) Export(s Saving, leaving Leaving) {
	name := look.NameEntry(filepath.Base(s.Path))
	labels := map[string]string{}
	var extensions []string
	for _, format := range formats.Exports {
		extension := format.Extensions[0]
		extensions = append(extensions, extension)
		labels[extension] = i18n.T(format.Name) + " (" + extension + ")"
	}
	h.path(s, name, []field{
		formatField(name, extensions, func(extension string) string { return labels[extension] }),
		leaving.field(), checkField(i18n.T("Include rejected marks"), &leaving.Filter.Rejected),
	})
}

// Printing is what a report shows besides its figures.
type Printing struct{ Letter, Patient, FileName bool }

func upperCase(extension string) string { return strings.ToUpper(extension[1:]) }

// Report asks how and where to write a report.
func (h *Host) Report(s Saving, leaving Leaving, printing *Printing) {
	name := look.NameEntry(filepath.Base(s.Path))
	paper := look.ChoiceButton([]bool{false, true}, printing.Letter, func(letter bool) string {
		return map[bool]string{false: "A4", true: i18n.T("Letter")}[letter]
	}, func(letter bool) { printing.Letter = letter })
	h.path(s, name, []field{
		formatField(name, []string{".pdf", ".csv", ".json"}, upperCase),
		{name: i18n.T("Paper"), control: paper},
		leaving.field(),
		checkField(i18n.T("Include the patient's details"), &printing.Patient),
		checkField(i18n.T("Include the recording's file name"), &printing.FileName),
	})
}

// Picture asks where to write a picture, in one of some formats.
func (h *Host) Picture(s Saving, extensions ...string) {
	name := look.NameEntry(filepath.Base(s.Path))
	h.path(s, name, []field{formatField(name, extensions, upperCase)})
}
