package manifest

import (
	"encoding/json"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// Findings is the part of the manifest that the study alone determines.
type Findings struct {
	// Study is the resolved study: the file's keys with defaults and --set applied.
	Study json.RawMessage `json:"study"`
	// Inputs maps each file read, by its path relative to the study, to its SHA-256.
	Inputs        map[string]string `json:"inputs"`
	SolverVersion string            `json:"solver_version"`
	Model         Model             `json:"model"`
	Design        string            `json:"design,omitempty"`
	Analysis      Analysis          `json:"analysis"`
	Cross         *Cross            `json:"cross,omitempty"`
	Plain         bool              `json:"plain,omitempty"` // every fast path was off

	Scenarios   int64            `json:"scenarios"`
	Points      int64            `json:"points"`
	Counts      map[string]int64 `json:"counts"` // points by status
	SolverCalls int64            `json:"solver_calls"`

	// Frontiers describes the first MaxListed scenarios' frontiers; FrontiersComplete covers them all.
	Frontiers         []Frontier `json:"frontiers,omitempty"`
	FrontiersComplete *bool      `json:"frontiers_complete,omitempty"`
	// Weights describes the first MaxListed scenarios of a weights analysis.
	Weights   []Weights  `json:"weights,omitempty"`
	Conflicts []Conflict `json:"conflicts,omitempty"`
	Audit     *Audit     `json:"audit,omitempty"`
	// Proof is there for an analysis that claims more than each point's optimum.
	Proof *Proof `json:"proof,omitempty"`
	// Sensitivity says which scenarios the indices rest on.
	Sensitivity *Sensitivity `json:"sensitivity,omitempty"`
	Warnings    []string     `json:"warnings,omitempty"`

	// Tables is keyed by name, such as "results" for results.arrow.
	Tables map[string]frame.Info `json:"tables"`
}

// MaxListed keeps the manifest small whatever the number of scenarios.
const MaxListed = 10_000

// Model describes the problem of the first scenario.
type Model struct {
	Kind      string `json:"kind"`
	Variables int    `json:"variables"`
	Integers  int    `json:"integers"`
	Rows      int    `json:"rows"`
	Nonzeros  int    `json:"nonzeros"`
	// Current holds the measures in the state that the tables describe, by column name.
	Current map[string]float64 `json:"current,omitempty"`
}

// Analysis says what was optimised.
type Analysis struct {
	Kind  string `json:"kind"`
	Exact bool   `json:"exact,omitempty"`
	// ScenarioOutcome is absent from the first release's manifests, so read it through Outcome.
	ScenarioOutcome Outcome `json:"outcome,omitempty"`
	// Linear says that the frontier is an LP's, so that mixtures of its points are feasible.
	Linear bool `json:"linear,omitempty"`
	// Objective is what the column `objective` holds; its Name is the user's expression.
	Objective Goal `json:"objective"`
	// ConstantObjective says that no decision moves the objective, so that the measures are the answer.
	ConstantObjective bool `json:"constant_objective,omitempty"`
	// Frontier lists the columns on which the table `frontier` is filtered.
	Frontier []Goal `json:"frontier,omitempty"`
	// Terms are the weighted terms of a weights analysis.
	Terms []string `json:"terms,omitempty"`
}

// Goal is a name and a sense.
type Goal struct {
	Name     string `json:"name"`
	Maximize bool   `json:"maximize"`
}

// Frontier describes one scenario's frontier. Vectors follow the order of Analysis.Frontier.
type Frontier struct {
	Scenario int64 `json:"scenario"`
	Points   int64 `json:"points"`
	// Complete says that the frontier is proven to hold every nondominated point, or every corner.
	Complete bool   `json:"complete"`
	Reason   string `json:"reason,omitempty"` // why it is not
	// ErrorBound is for an exact LP frontier that was stopped at its size limit: for any point left
	// out, some mixture of its rows is worse by at most this much in each objective.
	ErrorBound []float64 `json:"error_bound,omitempty"`
	// Payoff has a row for each objective: all the objectives at its lexicographic optimum.
	// A row is null where there is no such optimum.
	Payoff      [][]float64 `json:"payoff,omitempty"`
	Hypervolume *float64    `json:"hypervolume,omitempty"`
	Reference   []float64   `json:"reference_point,omitempty"`
}

// Weights describes one scenario of a weights analysis.
type Weights struct {
	Scenario  int64 `json:"scenario"`
	Solutions int64 `json:"solutions"`
	// Draws is the number of draws behind the shares.
	Draws int64 `json:"draws"`
	// Complete says that every solution which positive weights can select is listed.
	Complete bool `json:"complete"`
	// UnseenShare estimates the share of weights whose solution is not listed; UnseenShareHigh is a 95% upper bound.
	UnseenShare     float64 `json:"unseen_share"`
	UnseenShareHigh float64 `json:"unseen_share_high"`
}

// Proof says whether what an analysis claims holds in every scenario.
type Proof struct {
	Claim  string `json:"claim"`
	Proven bool   `json:"proven"`
	Reason string `json:"reason,omitempty"` // why not, in the first scenario where it is not
}

// Conflict is a set of constraints that cannot hold together at an infeasible point.
type Conflict struct {
	Scenario    int64    `json:"scenario"`
	Point       int64    `json:"point"`
	Constraints []string `json:"constraints"`
	// Minimal says that the rest can hold together when any one is dropped.
	Minimal bool `json:"minimal"`
}

// Audit is the outcome of solving sampled points again, cold and with presolve off.
type Audit struct {
	Checked int64 `json:"checked"`
	// Inconclusive counts the checked points whose second solve failed or ran out of time.
	Inconclusive  int64          `json:"inconclusive"`
	Disagreements []Disagreement `json:"disagreements"`
}

// Disagreement is a point whose second solve differed.
type Disagreement struct {
	Scenario int64  `json:"scenario"`
	Point    int64  `json:"point"`
	Message  string `json:"message"`
}
