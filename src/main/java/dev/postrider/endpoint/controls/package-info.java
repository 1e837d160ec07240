/** An endpoint's delivery controls: pause, order, filter, retry schedule, timeout and concurrency. */
@NullMarked
package dev.postrider.endpoint.controls;

import org.jspecify.annotations.NullMarked;
