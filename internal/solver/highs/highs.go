// Package highs is a thin binding of the HiGHS solver's C API, and the only cgo in ecosweep.
// It checks nothing: use package solver for answers that can be trusted.
package highs

/*
// The header defines its constants, so only one file can include it.
#if !__has_include("interfaces/highs_c_api.h")
#error "HiGHS was not found. In a checkout, run make. Elsewhere, use -tags pkgconfig, or set CGO_CFLAGS=-IPREFIX/include/highs and CGO_LDFLAGS=-LPREFIX/lib. See docs/install.md."
#endif
#include "interfaces/highs_c_api.h"
*/
import "C"

import (
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

// These are the C API's kHighs constants. Later releases make them static, which cgo cannot link.
const (
	basisValidityValid               = 1
	matrixFormatRowwise              = 2
	modelStatusInfeasible            = 8
	modelStatusOptimal               = 7
	modelStatusSolutionLimit         = 16
	modelStatusTimeLimit             = 13
	modelStatusUnbounded             = 10
	modelStatusUnboundedOrInfeasible = 9
	objSenseMinimize                 = 1
	solutionStatusFeasible           = 2
	statusError                      = -1
)

// Version is the version of the linked library.
func Version() string { return C.GoString(C.Highs_version()) }

// Instance is one HiGHS solver with its model. HiGHS keeps its scheduler in thread-local storage,
// so an instance must stay on one goroutine that is locked to its thread.
type Instance struct {
	handle  unsafe.Pointer
	model   lp.Model // what HiGHS holds
	loaded  bool
	options Options
}

// New returns a silent, single-threaded instance. Close frees it.
func New() *Instance {
	h := &Instance{handle: C.Highs_create()}
	h.configure(Options{})
	return h
}

// Close frees the instance.
func (h *Instance) Close() { C.Highs_destroy(h.handle) }

// Forget drops the basis and the solution, so that the next run starts from nothing.
func (h *Instance) Forget() { C.Highs_clearSolver(h.handle) }

// SetBasis makes the next run start from a basis of the loaded LP.
func (h *Instance) SetBasis(basis []byte) error {
	n := len(h.model.Cost)
	if len(basis) != n+len(h.model.RowLower) {
		return errors.New("the basis is of another model")
	}
	status := make([]int32, len(basis))
	for k, code := range basis {
		status[k] = int32(code)
	}
	return check("the basis", C.Highs_setBasis(h.handle, ints(status), ints(status[n:])))
}

// SetStart gives the next run of a MILP a solution to begin with.
func (h *Instance) SetStart(x []float64) error {
	if len(x) != len(h.model.Cost) {
		return errors.New("the start is of another model")
	}
	return check("the start", C.Highs_setSolution(h.handle, doubles(x), nil, nil, nil))
}

// Run solves the loaded model.
func (h *Instance) Run(options Options) Outcome {
	if options != h.options {
		h.configure(options)
	}
	// Without this the time limit counts all earlier runs.
	C.Highs_zeroAllClocks(h.handle)
	if C.Highs_run(h.handle) == statusError {
		return Outcome{}
	}
	out := Outcome{Status: h.status()}
	if out.Status != Optimal && h.intInfo("primal_solution_status") != solutionStatusFeasible {
		return out
	}
	out.X = make([]float64, len(h.model.Cost))
	if h.isMILP() {
		out.Bound = h.doubleInfo("mip_dual_bound")
	} else if out.Status == Optimal {
		out.RowDual, out.Basis = make([]float64, len(h.model.RowLower)), h.basis()
	}
	C.Highs_getSolution(h.handle, doubles(out.X), nil, nil, doubles(out.RowDual))
	return out
}

func (h *Instance) status() Status {
	switch C.Highs_getModelStatus(h.handle) {
	case modelStatusOptimal:
		return Optimal
	case modelStatusInfeasible:
		return Infeasible
	case modelStatusUnbounded, modelStatusUnboundedOrInfeasible:
		return Unbounded
	case modelStatusTimeLimit:
		return TimeLimit
	case modelStatusSolutionLimit:
		return NodeLimit
	}
	return Unknown
}

func (h *Instance) basis() []byte {
	if h.intInfo("basis_validity") != basisValidityValid {
		return nil
	}
	n := len(h.model.Cost)
	status := make([]int32, n+len(h.model.RowLower))
	C.Highs_getBasis(h.handle, ints(status), ints(status[n:]))
	basis := make([]byte, len(status))
	for k, code := range status {
		basis[k] = byte(code)
	}
	return basis
}

func (h *Instance) pass(m *lp.Model) error {
	var integrality []int32
	if slices.Contains(m.Integer, true) {
		integrality = make([]int32, len(m.Integer))
		for j, integer := range m.Integer {
			integrality[j] = choose[int32](integer, 1, 0)
		}
	}
	return check("the model", C.Highs_passMip(h.handle,
		C.HighsInt(len(m.Cost)), C.HighsInt(len(m.RowLower)), C.HighsInt(len(m.Value)),
		matrixFormatRowwise, objSenseMinimize, C.double(m.Offset),
		doubles(m.Cost), doubles(m.Lower), doubles(m.Upper), doubles(m.RowLower), doubles(m.RowUpper),
		ints(m.Start), ints(m.Index), doubles(m.Value), ints(integrality)))
}

func (h *Instance) changeObjective(cost []float64, offset float64) error {
	C.Highs_changeObjectiveOffset(h.handle, C.double(offset))
	return check("the costs", C.Highs_changeColsCostByRange(h.handle, 0, C.HighsInt(len(cost)-1), doubles(cost)))
}

func (h *Instance) changeBounds(set []int32, lower, upper []float64) error {
	if len(set) == 0 {
		return nil
	}
	return check("a bound", C.Highs_changeColsBoundsBySet(h.handle, C.HighsInt(len(set)), ints(set), doubles(lower), doubles(upper)))
}

func (h *Instance) changeRowBounds(set []int32, lower, upper []float64) error {
	if len(set) == 0 {
		return nil
	}
	return check("a row's bound", C.Highs_changeRowsBoundsBySet(h.handle, C.HighsInt(len(set)), ints(set), doubles(lower), doubles(upper)))
}

func (h *Instance) changeCoefficient(row int, column int32, value float64) error {
	return check("a coefficient", C.Highs_changeCoeff(h.handle, C.HighsInt(row), C.HighsInt(column), C.double(value)))
}

func (h *Instance) addRows(lower, upper []float64, start, index []int32, value []float64) error {
	return check("the added rows", C.Highs_addRows(h.handle, C.HighsInt(len(lower)), doubles(lower), doubles(upper),
		C.HighsInt(len(value)), ints(start), ints(index), doubles(value)))
}

func (h *Instance) deleteRows(first, end int) error {
	return check("to drop rows", C.Highs_deleteRowsByRange(h.handle, C.HighsInt(first), C.HighsInt(end-1)))
}

func (h *Instance) setBool(name string, value bool) {
	C.Highs_setBoolOptionValue(h.handle, text(name), choose[C.HighsInt](value, 1, 0))
}

func (h *Instance) setInt(name string, value int32) {
	C.Highs_setIntOptionValue(h.handle, text(name), C.HighsInt(value))
}

func (h *Instance) setDouble(name string, value float64) {
	C.Highs_setDoubleOptionValue(h.handle, text(name), C.double(value))
}

func (h *Instance) setString(name, value string) {
	C.Highs_setStringOptionValue(h.handle, text(name), text(value))
}

func (h *Instance) intInfo(name string) int {
	var value C.HighsInt
	C.Highs_getIntInfoValue(h.handle, text(name), &value)
	return int(value)
}

func (h *Instance) doubleInfo(name string) float64 {
	var value C.double
	C.Highs_getDoubleInfoValue(h.handle, text(name), &value)
	return float64(value)
}

func check(what string, status C.HighsInt) error {
	if status == statusError {
		return fmt.Errorf("HiGHS refuses %s", what)
	}
	return nil
}

// HiGHS copies what it is given, so Go's memory can be passed as it is.

func doubles(values []float64) *C.double {
	if len(values) == 0 {
		return nil
	}
	return (*C.double)(&values[0])
}

// ints does not compile against a HiGHS built with 64-bit indices.
func ints(values []int32) *C.HighsInt {
	if len(values) == 0 {
		return nil
	}
	return (*C.HighsInt)(&values[0])
}

func text(s string) *C.char { return (*C.char)(unsafe.Pointer(unsafe.StringData(s + "\x00"))) }
