package dev.postrider.sandbox.filter;

import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelMutableAst;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.ast.CelExpr.ExprKind.Kind;
import dev.cel.common.ast.CelMutableExpr;
import dev.cel.common.ast.CelMutableExpr.CelMutableCall;
import dev.cel.common.navigation.CelNavigableExpr;
import dev.cel.common.navigation.CelNavigableMutableAst;
import dev.cel.common.navigation.CelNavigableMutableExpr;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Bounds the size of the types in a filter, which the checker walks in full and without a budget. Each
 * {@code .map(a, {a: a})} doubles them. That takes two things: a macro's variable, which alone can put one type in two
 * places, and a map or an empty list, which alone can give a type two branches of any size. Without them a
 * type can still be deep, and is walked at each use of its variable.
 */
final class TypeGrowth {
    static final int MOST = 2000;

    private static final Set<String> LOGIC = Set.of("_&&_", "_||_", "!_");
    private static final Set<String> WRAPPING = Set.of("_[_]", "type");

    private static final class Variable {
        int uses;
    }

    private double copies = 1;
    private int uses;
    private int parts;
    private boolean canBranch;

    private TypeGrowth() {}

    static boolean isBounded(CelAbstractSyntaxTree parsed) {
        return isBounded(parsed.getExpr());
    }

    /** The same filter, with the types of its macros' variables left to run time, where they cannot grow. */
    static CelAbstractSyntaxTree untyped(CelAbstractSyntaxTree parsed) {
        CelMutableAst tree = CelMutableAst.fromCelAst(parsed);
        CelNavigableMutableExpr root = CelNavigableMutableAst.fromAst(tree).getRoot();
        long id = root.maxId();
        for (CelMutableExpr node :
                root.allNodes().map(CelNavigableMutableExpr::expr).toList()) {
            if (node.getKind() == Kind.COMPREHENSION) {
                CelMutableExpr range = node.comprehension().iterRange();
                node.comprehension().setIterRange(CelMutableExpr.ofCall(++id, CelMutableCall.create("dyn", range)));
            }
        }
        return tree.toParsedAst();
    }

    /** The checker takes {@code .a} for {@code a}, even where that is a macro's variable. */
    static String resolved(String name) {
        return name.startsWith(".") ? name.substring(1) : name;
    }

    private static boolean isBounded(CelExpr condition) {
        // Outside any macro, conditions share no types.
        if (LOGIC.contains(condition.callOrDefault().function())) {
            return condition.call().args().stream().allMatch(TypeGrowth::isBounded);
        }
        TypeGrowth growth = new TypeGrowth();
        growth.visit(CelNavigableExpr.fromExpr(condition), Map.of());
        return growth.parts * Math.max(growth.uses, growth.canBranch ? growth.copies : 1) <= MOST;
    }

    /** The scope has only those variables whose types the filter itself builds. */
    private void visit(CelNavigableExpr node, Map<String, Variable> scope) {
        CelExpr expr = node.expr();
        if (expr.getKind() == Kind.COMPREHENSION) {
            visitMacro(expr.comprehension(), scope);
            return;
        }
        Variable variable = scope.get(resolved(expr.identOrDefault().name()));
        if (variable != null) {
            variable.uses++;
            uses++;
        }
        Kind kind = expr.getKind();
        canBranch |=
                kind == Kind.MAP || (kind == Kind.LIST && expr.list().elements().isEmpty());
        if (kind == Kind.MAP
                || kind == Kind.LIST
                || WRAPPING.contains(resolved(expr.callOrDefault().function()))) {
            parts++;
        }
        node.children().forEach(child -> visit(child, scope));
    }

    private void visitMacro(CelExpr.CelComprehension macro, Map<String, Variable> outer) {
        visit(CelNavigableExpr.fromExpr(macro.iterRange()), outer);
        Variable variable = new Variable();
        Map<String, Variable> inner = new HashMap<>(outer);
        inner.remove(macro.iterVar());
        if (!hasFixedType(macro.iterRange(), outer)) {
            inner.put(macro.iterVar(), variable);
        }
        // The macro's other parts hold nothing that the author wrote.
        visit(CelNavigableExpr.fromExpr(macro.loopStep()), inner);
        copies *= Math.max(1, variable.uses);
    }

    private static boolean hasFixedType(CelExpr expr, Map<String, Variable> scope) {
        return switch (expr.getKind()) {
            case IDENT -> !scope.containsKey(resolved(expr.ident().name()));
            case SELECT -> hasFixedType(expr.select().operand(), scope);
            case CALL ->
                expr.call().function().equals("_[_]")
                        && hasFixedType(expr.call().args().get(0), scope);
            case LIST -> areConstants(expr.list().elements());
            default -> false;
        };
    }

    private static boolean areConstants(List<CelExpr> items) {
        return !items.isEmpty() && items.stream().allMatch(item -> item.getKind() == Kind.CONSTANT);
    }
}
