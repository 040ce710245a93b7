package tuning

// verifyIR is set by the linker in the executable that the tests build.
var verifyIR string

// VerifyIR has the compiler check each function after each of its passes, and makes a
// broken one an internal error. Tests set it before they compile anything.
var VerifyIR = verifyIR != ""
