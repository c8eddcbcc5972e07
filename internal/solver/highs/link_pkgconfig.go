//go:build pkgconfig

package highs

// This needs a tag since cgo gives up where pkg-config, or its file for HiGHS, is missing.
// That file leaves out the C++ runtime, which a static HiGHS needs although cgo names it earlier.

/*
#cgo pkg-config: highs
#cgo linux LDFLAGS: -Wl,--no-as-needed -lstdc++ -lm
#cgo darwin LDFLAGS: -lc++
*/
import "C"
