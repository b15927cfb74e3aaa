package dialogs

import (
	"strings"

	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
	"huso/ui/internal/look"
)

var placeNames = map[recording.Place]string{
	recording.FrontalEEG:   i18n.Later("Frontal EEG"),
	recording.CentralEEG:   i18n.Later("Central EEG"),
	recording.OccipitalEEG: i18n.Later("Occipital EEG"),
	recording.LeftEye:      i18n.Later("Left eye"),
	recording.RightEye:     i18n.Later("Right eye"),
}

var doubtWords = map[recording.Doubt]string{
	recording.Unplaced:      i18n.Later("No label says where it lies, so this is a guess."),
	recording.Elsewhere:     i18n.Later("No electrode lies there; this one stands in."),
	recording.StandIn:       i18n.Later("Against a site that stands in for the mastoid."),
	recording.Unreferenced:  i18n.Later("Its reference is not known, so rules in µV may not fit."),
	recording.BipolarLead:   i18n.Later("A bipolar lead, on which waves are smaller."),
	recording.SideNotStated: i18n.Later("Taken for one of a pair of eyes."),
}

// Leads shows what was taken for each place of the sleep montage, and takes a channel or a derivation in its stead.
func (h *Host) Leads(r *recording.Recording, old app.Overrides, apply func(app.Overrides) error) {
	montage := r.Montage()
	var fields []field
	for _, taken := range montage {
		name := look.NewEntry(taken.Name)
		name.SetPlaceHolder(i18n.T("A channel, or a derivation such as C4-M1"))
		hint := ""
		if taken.Doubt == recording.Unplaced && r.IsNumberedCap() {
			name.SetText("")
			hint = i18n.T("The cap's chart says which site lies here.")
		} else if taken.Doubt != "" {
			hint = i18n.T(doubtWords[taken.Doubt])
		}
		fields = append(fields, textField(i18n.T(placeNames[taken.Place]), name, hint))
	}
	h.form(i18n.T("Leads"), i18n.T("Apply"), fields, func() error {
		o := old
		o.Leads = map[recording.Place]string{}
		for i, taken := range montage {
			if name := strings.TrimSpace(fields[i].entry.Text); name != "" {
				o.Leads[taken.Place] = name
			}
		}
		return apply(o)
	})
}
