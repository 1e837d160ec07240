/** JSON Schema (draft 7), with bounds on what a tenant's schema may cost. */
@NullMarked
package dev.postrider.sandbox.schema;

import org.jspecify.annotations.NullMarked;
