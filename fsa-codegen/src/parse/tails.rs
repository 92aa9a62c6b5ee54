//! The places at which an expression gives its value.
//!
//! A replacement is written out there, so it may borrow what its block declares, as `format_args!` does,
//! and the branches of an `if` need not agree on a type.

use proc_macro2::TokenStream;
use syn::{Block, Expr, ExprIf, Stmt};

const PANICS: [&str; 4] = ["panic", "unreachable", "todo", "unimplemented"];

/// `body` with each such place wrapped. What plainly leaves is no such place.
pub(crate) fn map_tails(body: &Expr, wrap: &dyn Fn(&Expr) -> TokenStream) -> Expr {
    let mut body = body.clone();
    in_expression(&mut body, wrap);
    body
}

fn in_expression(expression: &mut Expr, wrap: &dyn Fn(&Expr) -> TokenStream) {
    match expression {
        Expr::Continue(_) | Expr::Break(_) | Expr::Return(_) => {}
        Expr::Macro(call) if PANICS.iter().any(|name| call.mac.path.is_ident(name)) => {}
        Expr::Group(group) => in_expression(&mut group.expr, wrap),
        Expr::Block(block) if block.label.is_none() => in_block(&mut block.block, wrap),
        Expr::Match(choice) => {
            choice.arms.iter_mut().for_each(|arm| in_expression(&mut arm.body, wrap))
        }
        Expr::If(ExprIf { then_branch, else_branch: Some((_, otherwise)), .. }) => {
            in_block(then_branch, wrap);
            in_expression(otherwise, wrap);
        }
        _ => *expression = Expr::Verbatim(wrap(expression)),
    }
}

fn in_block(block: &mut Block, wrap: &dyn Fn(&Expr) -> TokenStream) {
    if let Some(Stmt::Expr(tail, None)) = block.stmts.last_mut() {
        in_expression(tail, wrap);
    }
}
