package suite

import "github.com/telos/telos/internal/tuning"

// All that the tests compile has its IR checked after each pass: in this
// process, and by this flag for the linker in the executable that they build.
const verifyIRFlag = "-X github.com/telos/telos/internal/tuning.verifyIR=yes"

func init() { tuning.VerifyIR = true }
