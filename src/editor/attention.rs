//! Whether the user is still waiting for what they asked for, or has moved on.

/// What the user's hands are doing, which only the window can see.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Hands {
    /// The pointer has just moved, a button is down, or a menu is open.
    pub are_pointing: bool,
    /// A key has just been pressed.
    pub are_typing: bool,
    /// Keys or clicks are queued that have not been acted on yet.
    pub are_ahead: bool,
}

/// Why the editor is doing what it is doing. A job passes its own on to whatever its result sets off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cause {
    /// The count of the user's inputs when they asked. None if they did not.
    asked_at: Option<u64>,
    /// Time has passed since then.
    is_delayed: bool,
}

impl Cause {
    pub const NOBODY: Self = Self { asked_at: None, is_delayed: false };

    pub fn delayed(self) -> Self {
        Self { is_delayed: true, ..self }
    }
}

pub struct Attention {
    inputs: u64,
    pub hands: Hands,
    pub cause: Cause,
}

impl Attention {
    pub fn new() -> Self {
        Self { inputs: 0, hands: Hands::default(), cause: Cause::NOBODY }
    }

    pub fn note_input(&mut self) {
        self.inputs += 1;
    }

    /// The cause of a command that the user gives now.
    pub fn user(&self) -> Cause {
        Cause { asked_at: Some(self.inputs), is_delayed: false }
    }

    /// Whether the user asked for what is being done, and has done nothing since.
    pub fn is_awaited(&self) -> bool {
        let Cause { asked_at: Some(asked_at), is_delayed } = self.cause else { return false };
        !is_delayed || asked_at == self.inputs && !self.hands.are_ahead
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after_a_job() -> Attention {
        let mut attention = Attention::new();
        attention.cause = attention.user().delayed();
        attention
    }

    #[test]
    fn a_result_is_awaited_until_the_next_input() {
        let mut attention = after_a_job();
        assert!(attention.is_awaited());
        attention.note_input();
        assert!(!attention.is_awaited());
    }

    #[test]
    fn keys_typed_ahead_count_as_input() {
        let mut attention = after_a_job();
        attention.hands.are_ahead = true;
        assert!(!attention.is_awaited());
    }

    #[test]
    fn what_nobody_asked_for_is_never_awaited() {
        assert!(!Attention::new().is_awaited());
    }
}
