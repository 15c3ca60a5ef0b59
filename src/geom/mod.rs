//! Frames, curves, surfaces and meshes, and their evaluation.
