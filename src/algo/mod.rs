//! What several modules need to know about a shape, above the model and below its users.
