//! What kind of machine the code is for.

/// A microcontroller, where flash and stack count for more than time. The project's tests also build with
/// `--cfg fsa_small`, so that they can run those paths on a server.
pub(crate) const IS_SMALL: bool =
    cfg!(any(target_os = "none", target_os = "espidf", target_os = "nuttx", fsa_small));
