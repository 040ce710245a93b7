package heap

// What a language may wire.
//
//telos:hook optional
var (
	// BeforeCollection may pass slots through the write barrier. It must not spill.
	BeforeCollection func()
	// BeforeFull and AfterFull come around a full collection, so that a table can
	// let go of its objects meanwhile. They must not spill.
	BeforeFull, AfterFull func()
)
