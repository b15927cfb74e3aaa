package vocabulary

import (
	"fmt"
	"strings"
	"testing"

	"huso/annotations"
)

func TestStagesInAnySpelling(t *testing.T) {
	for want, labels := range map[string]string{
		"W":  "W; Wake|0; SLEEP-S0; Sleep_stage_W; STAGE - W; SDO:WakeState; Éveil; Wach; Stage 0; SRO:Wake",
		"N":  "stage_N; Sleep stage N; NREM; NR; Light; Light sleep; Non-REM; Leichtschlaf; NREM sleep|NREM",
		"N1": "N1; NonREM1; Stage1; Stage 1 sleep|1; stade I; S 1; NREM-1; SRO:Stage1Sleep",
		"N2": "Sleep stage 2; SDO:NonRapidEyeMovementSleep-N2; etapa N2; sleepstage2; Schlafstadium 2; N2 (manual)",
		"N3": "Stage 3/4; S4; SWS; Tiefschlaf; Deep sleep; stadium IV",
		"R":  "R; REM sleep|5; SDO:RapidEyeMovementSleep; sueño MOR; Sommeil paradoxal; SLEEP-REM",
		"?":  "?; Sleep stage ?; UnknownStage; NotScored; STAGE - NO STAGE; SLEEP-MT; Unscored|9",
	} {
		for label := range strings.SplitSeq(labels, "; ") {
			if m := Read(label); !m.IsStage || m.Stage.String() != want {
				t.Errorf("%q: %+v, want %s", label, m, want)
			}
		}
	}
	for _, label := range []string{"2", "REM?", "N2 to N3", "Stage 5", "N", "Sleep", "REM without atonia", "patient awake", ""} {
		if m := Read(label); m.IsStage {
			t.Errorf("%q is taken for stage %s", label, m.Stage)
		}
	}
}

func brief(m Meaning) string {
	parts := []string{string(m.Type), string(m.Kind), string(m.Side), string(m.Cause), m.Sensor}
	for i, measure := range []annotations.Measure{m.Depth, m.Nadir, m.Seconds} {
		if measure.Known {
			parts = append(parts, fmt.Sprintf("%s=%g", []string{"depth", "nadir", "s"}[i], measure.Value))
		}
	}
	if m.Doubted {
		parts = append(parts, "doubted")
	} else if m.Strange > 0 {
		parts = append(parts, "strange")
	}
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

func TestTheHeadOfALabelDecides(t *testing.T) {
	for want, labels := range map[string]string{
		"obstructive_apnea":               "OA; APNEA-O; RespEvent - ObstructiveApnea - 1; resp_obstructiveapnea; A. Obstructive; Apnea (Obstr.); Obstruktive Apnoe; apnée obstructive; Obstructive Apnea w/ Arousal",
		"central_apnea":                   "Central_Apnea; APNEA-C; C. Apnea; Apnea, central; Zentrale Apnoe",
		"mixed_apnea":                     "Apnea mixta; M.Apnea; Gemischte Apnoe",
		"hypopnea":                        "Hypopnea with arousal; Hipopnea con desaturación; SDO:HypopneaFinding; Hypopnea+Arousal; Hypopnoe mit Arousal; Hypopnea (flow drop 30%)",
		"hypopnea obstructive":            "HYP-O; H. Obstructive; OH; Obst. Hypop.",
		"hypopnea nadir=91 s=20":          "RESPIRATORY EVENT - DUR: 20.0 SEC. - HYPOPNEA - DESAT 91.0 %",
		"desaturation depth=4.2 nadir=91": "* Desaturation - Min 91.0 % - Drop  4.2 %; Entsättigung: Min 91, Abfall 4,2",
		"desaturation depth=5 nadir=91":   "Desat 96% -- 91%",
		"desaturation":                    "RelativeDesaturation; SpO2 desaturation|SpO2 desaturation; Desaturation >3%; O2 drop; SDO:HemoglobinOxygenDesaturationFinding",
		"arousal":                         "Arousal (CHESHIRE); MicroArousal; Micro-éveil; EEG arousal; microdespertares",
		"arousal respiratory":             "* Arousal - Respiratory Event; Apnea Arousal; Arousal w/ Apnea; Apnoe-Arousal; Arousal resulting from respiratory effort|Arousal (ARO RES)",
		"arousal limb":                    "Arousal (Limb); PLM arousal; AROUSAL-LM",
		"arousal rera":                    "AROUSAL-RERA; arousal_rera",
		"arousal other":                   "External arousal|Arousal (External Arousal)",
		"rera":                            "RERA; Respiratory effort related arousal|RERA",
		"leg_movement":                    "PLM-RRLM; LM - ISOLATED; Movimiento de piernas; PLM w/ arousal; Beinbewegung; LimbMovement",
		"leg_movement left":               "Limb Movement (Left); Left leg; Periodic leg movement - left|PLM (Left); mouvement jambe gauche",
		"plm_series":                      "PLM series; serie de MPP; plm_series",
		"artifact SpO2":                   "SpO2 artifact",
		"lights_off":                      "LIGHTS OUT; Lights off 11:56pm SpO2 95% room air; Licht aus; luces apagadas; LightsOff",
		"position_left":                   "POSITION-LEFT; Body position: left; position_left",
		"hypopnea doubted":                "Possible hypopnea; No hypopnea; Hypopnea (deleted)",
		"arousal doubted":                 "Autonomic arousal; Tachycardia with arousal",
		"apnea strange":                   "Acme apnea",
		"":                                "Snore; remove mask; Left; MA; Periodic Breathing; Notification; light sleep on and off",
	} {
		for label := range strings.SplitSeq(labels, "; ") {
			if got := brief(Read(label)); got != want {
				t.Errorf("%q: %q, want %q", label, got, want)
			}
		}
	}
}

func TestEveryTypeNamesItself(t *testing.T) {
	for _, kind := range annotations.EventTypes {
		if got := brief(Read(string(kind))); got != string(kind) {
			t.Errorf("%s is read as %q", kind, got)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("* Desaturation - Min 91.0 % - Drop  4,2 % ñ中")
	f.Fuzz(func(t *testing.T, label string) {
		if m := Read(label); m.Type != "" && (m.IsStage || !m.Type.IsKnown()) {
			t.Errorf("%+v", m)
		}
	})
}

func TestEveryEventTypeIsReadByItsOwnName(t *testing.T) {
	for _, known := range annotations.EventTypes {
		if got := Read(string(known)); got.Type != known || got.Strange > 0 {
			t.Errorf("%s is read as %+v: words.txt needs its line", known, got)
		}
	}
}
