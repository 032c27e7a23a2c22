/** What a server has to do with each case, and the findings if it does not. Not API. */
@NullMarked
package io.s3integrity.testkit.internal.judge;

import org.jspecify.annotations.NullMarked;
