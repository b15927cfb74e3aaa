package recording

import (
	"fmt"
	"slices"
	"strings"
)

// Role is what a channel measures.
type Role string

// The roles. Their names are stored in scoring files and printed by commands.
const (
	EEG      Role = "eeg"
	EOG      Role = "eog"
	Chin     Role = "chin"
	LegLeft  Role = "leg_left"
	LegRight Role = "leg_right"
	Leg      Role = "leg" // both legs in one channel, or a side that is not stated
	ECG      Role = "ecg"
	Flow     Role = "flow"
	Effort   Role = "effort"
	SpO2     Role = "spo2"
	Snore    Role = "snore"
	Movement Role = "movement"
	Pulse    Role = "pulse" // a rate in beats a minute
	Position Role = "position"
	CO2      Role = "co2" // end-tidal or transcutaneous
	PAP      Role = "pap_pressure"
	Leak     Role = "leak"
	Other    Role = "other"
)

// Roles lists every role, in the order that a sleep montage stacks them.
var Roles = []Role{EEG, EOG, Chin, ECG, LegLeft, LegRight, Leg, Movement, Snore, Flow, Effort, SpO2, CO2, PAP, Leak, Pulse, Position, Other}

// ParseRole reads a role's name.
func ParseRole(name string) (Role, error) {
	role := Role(strings.ToLower(strings.TrimSpace(name)))
	if !slices.Contains(Roles, role) {
		return Other, fmt.Errorf("no role %q", name)
	}
	return role, nil
}

// Electrical reports whether the role is a biopotential, measured in volts.
func (r Role) Electrical() bool { return r == EEG || r == EOG || r == Chin || r == ECG || r.IsLeg() }

// LegRoles are those of leg EMG.
var LegRoles = []Role{LegLeft, LegRight, Leg}

// IsLeg reports whether the role is a leg EMG.
func (r Role) IsLeg() bool { return slices.Contains(LegRoles, r) }
