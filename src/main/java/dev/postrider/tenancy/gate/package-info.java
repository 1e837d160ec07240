/** What every HTTP request passes before it reaches a resource, without blocking a thread. */
@NullMarked
package dev.postrider.tenancy.gate;

import org.jspecify.annotations.NullMarked;
