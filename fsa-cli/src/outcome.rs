//! How a command ends. As in grep, the status is 0 for yes, 1 for no and 2 for trouble.

pub type Outcome = Result<Answer, Trouble>;

pub enum Answer {
    Yes,
    No,
}

/// The message for the user.
pub struct Trouble(pub String);

impl<Error: std::error::Error> From<Error> for Trouble {
    fn from(error: Error) -> Self {
        Self(error.to_string())
    }
}
