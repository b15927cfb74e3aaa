package dialogs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"huso/app/prefs"
	"huso/internal/i18n"
	"huso/internal/table"
	"huso/ui/internal/look"
)

// limitsField takes some rising numbers, or nothing for the usual ones.
func limitsField(name, usual string, values []float64) (field, func() []float64) {
	e := look.NewEntry(strings.Trim(fmt.Sprint(slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v == 0 })), "[]"))
	e.SetPlaceHolder(usual)
	typed := func() (numbers []float64) {
		for word := range strings.FieldsSeq(e.Text) {
			number, _ := table.Point.Number(strings.Replace(strings.TrimSuffix(word, ","), ",", ".", 1)) // 0 is refused below
			numbers = append(numbers, number)
		}
		return numbers
	}
	e.Validator = func(string) error {
		if n := typed(); len(n) > 0 && (len(n) != len(strings.Fields(usual)) || !slices.IsSorted(n) || !(n[0] > 0)) {
			return errors.New(i18n.Tf("numbers as in %s, or nothing", usual))
		}
		return nil
	}
	return textField(name, e, ""), typed
}

// House asks how the laboratory wants its reports.
func (h *Host) House(house prefs.House, sections []string, done func(prefs.House)) {
	logo := look.NewEntry(house.Logo)
	browse := look.IconButton(theme.FolderOpenIcon(), func() { h.File(i18n.T("Logo"), []string{".png", ".jpg", ".jpeg"}, logo.SetText) })
	boxes, shown := container.NewGridWithColumns(2), map[string]*look.Check{}
	for _, name := range sections {
		shown[name] = look.NewCheck(i18n.T(name), !slices.Contains(house.Hidden, name), nil)
		boxes.Add(shown[name])
	}
	adultBands, typedAdultBands := limitsField(i18n.T("Adults' bands"), "5 15 30", house.AdultBands)
	childBands, typedChildBands := limitsField(i18n.T("Children's bands"), "1 5 10", house.ChildBands)
	adultPLMS, typedAdultPLMS := limitsField(i18n.T("Adults' PLMS"), "15", []float64{house.AdultPLMS})
	childPLMS, typedChildPLMS := limitsField(i18n.T("Children's PLMS"), "5", []float64{house.ChildPLMS})
	fields := []field{
		{name: i18n.T("Logo"), control: container.NewBorder(nil, nil, nil, browse, logo)},
		{name: i18n.T("Sections"), control: boxes},
		adultBands, childBands, adultPLMS, childPLMS,
	}
	h.form(i18n.T("The laboratory's report"), i18n.T("Save"), fields, func() error {
		done(prefs.House{
			Logo: strings.TrimSpace(
				logo.Text,
			),
			Hidden:     slices.DeleteFunc(slices.Clone(sections), func(name string) bool { return shown[name].Checked }),
			AdultBands: typedAdultBands(),
			ChildBands: typedChildBands(),
			AdultPLMS:  cmp.Or(typedAdultPLMS()...),
			ChildPLMS:  cmp.Or(typedChildPLMS()...),
		})
		return nil
	})
}
