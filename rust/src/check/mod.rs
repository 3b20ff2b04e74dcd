//! The checker of listings. It shares no code with the engine.
