package boundary

// OpStep(number, file, length, line, column) precedes each step of a program
// compiled for debugging, and returns 1 if the guest is to return Paused. Steps
// are numbered from 1, over the machine's whole life.
const OpStep = 800
