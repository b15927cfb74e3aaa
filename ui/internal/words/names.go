package words

import (
	"math"
	"strconv"
	"time"

	"huso/annotations"
	"huso/app"
	"huso/internal/i18n"
	"huso/recording"
)

func Role(role recording.Role) string {
	return map[recording.Role]string{
		recording.EEG: i18n.T("EEG"), recording.EOG: i18n.T("EOG"), recording.Chin: i18n.T("Chin EMG"), recording.ECG: i18n.T("ECG"),
		recording.LegLeft: i18n.T("Left leg"), recording.LegRight: i18n.T("Right leg"), recording.Leg: i18n.T("Both legs"),
		recording.Movement: i18n.T("Movement sensor"), recording.Snore: i18n.T("Snore"), recording.Flow: i18n.T("Airflow"),
		recording.Effort: i18n.T("Breathing effort"), recording.SpO2: i18n.T("SpO2"), recording.Other: i18n.T("Other"),
		recording.CO2: "CO2", recording.PAP: i18n.T("PAP pressure"), recording.Leak: i18n.T("Leak"),
		recording.Pulse: i18n.T("Pulse"), recording.Position: i18n.T("Body position"),
	}[role]
}

func Hertz(hz float64) string {
	if hz == 0 {
		return i18n.T("Off")
	}
	return Number(hz) + " Hz"
}

func Length(length time.Duration) string {
	if length >= time.Minute {
		return i18n.Tf("%d min", length/time.Minute)
	}
	return i18n.Tf("%d s", length/time.Second)
}

func Action(a annotations.Action) string {
	return map[annotations.Action]string{
		annotations.ActStage: i18n.T("stage"), annotations.ActAdd: i18n.T("new mark"), annotations.ActAccept: i18n.T("accept"),
		annotations.ActReject: i18n.T("reject"), annotations.ActMove: i18n.T("move"), annotations.ActDescribe: i18n.T("type or note"),
		annotations.ActDelete: i18n.T("delete"), annotations.ActImport: i18n.T("import"), annotations.ActRerank: i18n.T("learning from the review"),
		annotations.ActReview: i18n.T("a screen of the gallery"),
		annotations.ActUndo:   i18n.T("undo"), annotations.ActRedo: i18n.T("redo"), annotations.ActDetect: i18n.T("detector run"),
	}[a]
}

func Number(value float64) string { return strconv.FormatFloat(value, 'g', 6, 64) }

// Figure returns a figure to three decimals, or a dash.
func Figure(f app.Figure) string {
	if math.IsNaN(float64(f)) {
		return "–"
	}
	return f.String()
}

// Sensitivity words a gain on a screen of known size.
func Sensitivity(perMM float64) string { return Number(perMM) + " µV/mm" }
