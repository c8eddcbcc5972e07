package manifest

import "fmt"

// Build is a program that contributed to a result. What was not recorded of it is "unknown".
type Build struct {
	ToolVersion   string `json:"tool_version"`
	SolverVersion string `json:"solver_version"`
	Architecture  string `json:"architecture"`
}

func (b Build) String() string {
	return fmt.Sprintf("ecosweep %s, HiGHS %s, CPU %s", b.ToolVersion, b.SolverVersion, b.Architecture)
}
