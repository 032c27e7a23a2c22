/**
 * MD5 in lanes: the scheduler that gathers streams, and the vector kernels that hash them.
 *
 * <ul>
 *   <li><b>They warm up first.</b> The Vector API is very slow until C2, the optimizing compiler,
 *       has compiled it, so a background thread runs it for about a second. Lanes are used only
 *       once they prove faster than plain code, and give the same digests. If the JVM is too busy
 *       for that, it tries again each minute for ten minutes.
 *   <li><b>No stream waits for another's bytes.</b> Each copies its own into a bounded
 *       <i>backlog</i>. When enough streams have one, the thread that added the last bytes hashes
 *       up to 64 KiB of each in one <i>pass</i>. It holds no lock meanwhile, so passes run side by
 *       side. A backlog is also hashed when it is full, and at its stream's end.
 *   <li><b>A pass is as wide as it can be.</b> One register holds 4 lanes with 128-bit vectors, 8
 *       with AVX2 and 16 with AVX-512. If more streams are waiting, a pass runs two registers in
 *       one loop, which fills the time that an MD5 step waits for the one before.
 *   <li><b>A lone upload has no backlog.</b> With fewer than three active streams, and in a stream
 *       of up to 16 KiB, the caller hashes its own bytes. A stream that stalls stops counting as
 *       active after at most 64 MiB of the others' bytes.
 *   <li><b>A quiet server uses the JDK's MD5</b>, which is a little faster on one stream but cannot
 *       move into a lane later. New streams use it once 1 MiB for each lane has been hashed with at
 *       most two active streams. When a third starts, new ones use lanes again.
 *   <li><b>An abandoned stream needs no cleaning up.</b> Later passes hash its backlog, and so give
 *       its memory back.
 * </ul>
 */
@NullMarked
package io.s3integrity.internal.lanes;

import org.jspecify.annotations.NullMarked;
