//! The layout of each kind of command, and of the tests in `[[ … ]]`.

use super::{Node, Printer};
use crate::syntax::tree::{
    ArmEnding, Branch, CaseArm, CommandKind, Comparison, Condition, FunctionBody, List, Word,
};

impl Printer<'_> {
    pub(super) fn command(&mut self, kind: &CommandKind) {
        match kind {
            CommandKind::Simple(simple) => self.simple(simple),
            CommandKind::Subshell(list) => self.enclosed("(", list, ")"),
            CommandKind::Group(list) => self.enclosed("{", list, "}"),
            CommandKind::Try { body, always } => {
                self.block("{", body, "} always ");
                self.block("{", always, "}");
            }
            CommandKind::If { branches, otherwise } => self.if_command(branches, otherwise.as_ref()),
            CommandKind::For { names, words, body } => {
                self.loop_head("for", &names.join(" "), words.as_deref());
                self.loop_body(body);
            }
            CommandKind::ForArithmetic { start, condition, step, body } => {
                self.push("for ((");
                self.separated(&[start, condition, step], "; ", |printer, word| printer.word(word));
                self.block(")) do", body, "done");
            }
            CommandKind::While { until, condition, body } => {
                self.push(if *until { "until " } else { "while " });
                self.deeper(|printer| condition.print(printer));
                self.loop_body(body);
            }
            CommandKind::Repeat { count, body } => {
                self.push("repeat ");
                self.word(count);
                self.loop_body(body);
            }
            CommandKind::Case { subject, arms } => self.case(subject, arms),
            CommandKind::Select { name, words, body } => self.select(name, words.as_deref(), body),
            CommandKind::Function { names, body } => {
                self.words(names);
                self.push(" ");
                self.function(body);
            }
            CommandKind::Anonymous { body, arguments } => self.anonymous(body, arguments),
            CommandKind::Time(None) => self.push("time"),
            CommandKind::Time(Some(pipeline)) => {
                self.push("time ");
                self.deeper(|printer| pipeline.print(printer));
            }
            CommandKind::Condition(condition) => {
                self.push("[[ ");
                self.condition(condition);
                self.push(" ]]");
            }
            CommandKind::Arithmetic(expression) => {
                self.push("((");
                self.word(expression);
                self.push("))");
            }
        }
    }

    fn block(&mut self, opening: &str, list: &List, closing: &str) {
        self.push(opening);
        self.indented(list);
        self.line(closing);
    }

    /// A block that on one line has no `;` after its opening.
    fn enclosed(&mut self, opening: &str, list: &List, closing: &str) {
        self.push(opening);
        self.deeper(|printer| {
            printer.break_or(" ");
            list.print(printer);
        });
        self.line(closing);
    }

    fn if_command(&mut self, branches: &[Branch], otherwise: Option<&List>) {
        for (index, branch) in branches.iter().enumerate() {
            if index == 0 {
                self.push("if ")
            } else {
                self.line("elif ")
            }
            self.deeper(|printer| branch.condition.print(printer));
            self.line("then");
            self.indented(&branch.body);
        }
        if let Some(list) = otherwise {
            self.line("else");
            self.indented(list);
        }
        self.line("fi");
    }

    fn loop_head(&mut self, keyword: &str, names: &str, words: Option<&[Word]>) {
        self.push(format!("{keyword} {names}"));
        if let Some(words) = words {
            self.push(" in ");
            self.words(words);
        }
    }

    fn loop_body(&mut self, body: &List) {
        self.line("");
        self.block("do", body, "done");
    }

    /// zsh does not indent the first line of this body.
    fn select(&mut self, name: &str, words: Option<&[Word]>, body: &List) {
        self.loop_head("select", name, words);
        self.line("do");
        self.line("");
        self.deeper(|printer| body.print(printer));
        self.line("done");
    }

    fn case(&mut self, subject: &Word, arms: &[CaseArm]) {
        self.push("case ");
        self.word(subject);
        self.push(" in");
        self.deeper(|printer| arms.iter().for_each(|arm| printer.arm(arm)));
        self.break_or(" ");
        self.push("esac");
    }

    fn arm(&mut self, arm: &CaseArm) {
        self.break_or(" ");
        self.push("(");
        self.separated(&arm.patterns, " | ", Self::word);
        self.push(") ");
        self.deeper(|printer| arm.body.print(printer));
        self.push(match arm.ending {
            ArmEnding::Stop => " ;;",
            ArmEnding::FallThrough => " ;&",
            ArmEnding::KeepTesting => " ;|",
        });
    }

    fn function(&mut self, body: &FunctionBody) {
        if self.indent.is_some() {
            self.block("() {", &body.list, "}")
        } else {
            self.push("() { ... }")
        }
        self.redirections(&body.redirections);
    }

    fn anonymous(&mut self, body: &FunctionBody, arguments: &[Word]) {
        self.function(body);
        if self.indent.is_some() && !arguments.is_empty() {
            self.push(" ");
            self.words(arguments);
        }
    }

    fn condition(&mut self, condition: &Condition) {
        match condition {
            Condition::Not(inner) => {
                self.push("! ");
                self.grouped(
                    inner,
                    matches!(**inner, Condition::Not(_) | Condition::And(..) | Condition::Or(..)),
                );
            }
            Condition::And(left, right) => self.separated(&[left, right], " && ", |printer, side| {
                printer.grouped(side, matches!(***side, Condition::Or(..)));
            }),
            Condition::Or(left, right) => self.separated(&[left, right], " || ", |printer, side| {
                printer.grouped(side, matches!(***side, Condition::And(..)));
            }),
            Condition::Unary { test, operand } => {
                self.push([b'-', *test, b' ']);
                self.word(operand);
            }
            Condition::Binary { left, test, right } => {
                let spelling = Comparison::SPELLINGS.iter().find(|(_, spelled)| spelled == test);
                self.separated(
                    &[left, right],
                    &format!(" {} ", spelling.map_or("", |found| found.0)),
                    |printer, side| printer.word(side),
                );
            }
            Condition::Unknown { name, operands, infix: true } => {
                self.separated(operands, &format!(" {} ", name.written()), Self::word);
            }
            Condition::Unknown { name, operands, infix: false } => {
                self.word(name);
                self.push(" ");
                self.words(operands);
            }
        }
    }

    fn grouped(&mut self, condition: &Condition, in_parentheses: bool) {
        self.push(if in_parentheses { "( " } else { "" });
        self.condition(condition);
        self.push(if in_parentheses { " )" } else { "" });
    }
}
