//! The one field of every generated mock.

use crate::builder::Expectation;
use crate::control::Control;
use crate::engine::{Core, Draft, Mode};
use crate::erased::{self, AnyThread, Loans, Stored, Variable};
use crate::info::Instance;
use crate::methods::Methods;
use crate::received::Received;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

pub struct Handle {
    pub(crate) loans: Loans,
    /// The expectation that the last `expect_*` returned a builder for.
    draft: Option<Draft>,
    pub(crate) core: Arc<Core>,
    /// The last owner to drop verifies. A share is no owner.
    is_owner: bool,
}

// No panic leaves a mock in a broken state.
impl UnwindSafe for Handle {}
impl RefUnwindSafe for Handle {}

impl Handle {
    pub fn new(methods: &'static Methods, mode: Mode) -> Self {
        Self::on(Arc::new(Core::new(methods.all(), mode)), true)
    }

    pub(crate) fn on(core: Arc<Core>, is_owner: bool) -> Self {
        Self { loans: Loans::default(), draft: None, core, is_owner }
    }

    /// The generated methods must ask for this same `T`.
    pub fn wrapping<T: Send + Sync + 'static>(methods: &'static Methods, real: T) -> Self {
        Self::around(methods, Variable::shareable(real))
    }

    /// Calls from different threads take turns.
    pub fn wrapping_unsync<T: Send + 'static>(methods: &'static Methods, real: T) -> Self {
        Self::around(methods, Variable::unshared(Stored::new::<AnyThread>(real)))
    }

    fn around(methods: &'static Methods, real: Arc<Variable>) -> Self {
        Self::on(
            Arc::new(Core { wrapped: Some(real), ..Core::new(methods.all(), Mode::Partial) }),
            true,
        )
    }

    pub fn share(&self) -> Self {
        Self::on(Arc::clone(&self.core), false)
    }

    /// Equal for all handles on one mock.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.core).addr()
    }

    pub fn control(&self) -> Control<'_> {
        Control::new(&self.core)
    }

    #[track_caller]
    pub fn checkpoint(&mut self) {
        // Dropped last, so that mocks among the lent values keep quiet if this one fails.
        let _lent = std::mem::take(&mut self.loans);
        self.core.checkpoint();
    }

    pub fn loans(&self) -> &Loans {
        &self.loans
    }

    /// `&mut self` proves that nothing lent through this handle is still in use.
    pub fn end_loans(&mut self) {
        self.loans.end();
    }

    /// `unbounded` names the types that only lifetimes could tell from those of another call.
    #[track_caller]
    pub fn expect_generic<M, N, C>(
        &mut self,
        method: usize,
        unbounded: &[&'static str],
    ) -> &mut Expectation<M, N, C> {
        erased::as_builder(self.draft(method, Some(&Instance::of::<M>()), unbounded))
    }

    #[track_caller]
    pub(crate) fn plain_draft(&mut self, method: usize) -> &mut Draft {
        self.draft(method, None, &[])
    }

    #[track_caller]
    fn draft(
        &mut self,
        method: usize,
        instance: Option<&Instance>,
        unbounded: &[&'static str],
    ) -> &mut Draft {
        self.end_loans();
        self.draft.insert(Draft::new(&self.core, method, instance, unbounded))
    }

    pub fn received<M, N>(&self, method: usize, instance: Option<Instance>) -> Received<'_, M, N> {
        Received::new(&self.core, method, instance.as_ref())
    }

    /// Fails a call that the mock has no way to answer.
    #[track_caller]
    pub fn fail(&self, report: &str) -> ! {
        self.core.fail(report.to_owned())
    }
}

impl Clone for Handle {
    fn clone(&self) -> Self {
        if self.is_owner {
            self.core.state.lock().owners += 1;
        }
        Self::on(Arc::clone(&self.core), self.is_owner)
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        if !self.is_owner {
            return;
        }
        let is_last = {
            let mut state = self.core.state.lock();
            state.owners -= 1;
            state.owners == 0
        };
        if is_last && !std::thread::panicking() {
            self.control().verify();
        }
    }
}
