package dev.postrider.sandbox.filter;

import dev.cel.bundle.CelBuilder;
import dev.cel.common.CelFunctionDecl;
import dev.cel.common.CelOverloadDecl;
import dev.cel.common.types.TypeParamType;
import dev.cel.parser.CelMacro;
import dev.cel.runtime.CelFunctionBinding;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Makes {@code type()} cheap. cel-java copies the whole operand to name its type, so it is given an empty one. */
final class ShallowType {
    /** No filter can spell it. */
    static final String EMPTIED = "@emptied";

    private ShallowType() {}

    static CelBuilder addTo(CelBuilder cel) {
        TypeParamType any = TypeParamType.create("T");
        return cel.addMacros(CelMacro.newGlobalMacro(
                        "type",
                        1,
                        (calls, target, operands) -> Optional.of(
                                calls.newGlobalCall("type", calls.newGlobalCall(EMPTIED, operands.get(0))))))
                .addFunctionDeclarations(CelFunctionDecl.newFunctionDeclaration(
                        EMPTIED, CelOverloadDecl.newGlobalOverload(EMPTIED, any, any)))
                .addFunctionBindings(CelFunctionBinding.from(EMPTIED, Object.class, ShallowType::emptied));
    }

    private static Object emptied(Object value) {
        if (value instanceof List) {
            return List.of();
        }
        return value instanceof Map ? Map.of() : value;
    }
}
