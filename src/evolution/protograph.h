/* An ensemble of LDPC codes: the graph of a code's circulants, and how each block of bits is sent.
 */
#ifndef BL_EVOLUTION_PROTOGRAPH_H
#define BL_EVOLUTION_PROTOGRAPH_H

#include "codec/codec.h"

/* Time and memory grow with the edges. DVB's codes have up to 800. */
#define BL_MAX_PROTOGRAPH_EDGES ((size_t)20000)

/* One for each label bit, and one for a mixture. */
#define BL_MAX_ROW_PARTS (BL_MAX_LABEL_BITS + 1)

/* The shares of some bits on each label bit, and of those that are known. The rest are punctured.
 */
typedef struct {
    double on_label_bit[BL_MAX_LABEL_BITS], known;
} bl_bit_shares;

typedef struct {
    bl_bit_shares *shares; /* for each part if it is divided; else one */
    bool is_divided;
    bool is_judged; /* its bits must come right */
} bl_proto_column;

/* Rows are in the order of a layered decoder. Parallel edges are listed one by one, side by side.
 *
 * A column interleaver sends long runs of DVB's chain of parity bits on one label bit, which is far
 * worse than a mixture. So the checks of every row fall into parts, by the label bit of their run.
 * A column of that chain is divided with them, and any other meets the parts at random. */
typedef struct {
    size_t rows, columns, label_bits;
    size_t *row_start; /* row r has the edges from row_start[r] to row_start[r + 1] - 1 */
    uint32_t *column_of;
    bl_proto_column *column;
    size_t parts;
    double share_of_part[BL_MAX_ROW_PARTS];
    double rate; /* information bits over sent bits */
} bl_protograph;

/* Its information bits are judged. */
bl_status bl_protograph_of_codec(const bl_codec *codec, bl_arena *arena, bl_protograph *graph,
                                 bl_error *error);

/* The file has the number of edges between each row and column. `mapping` is the setting
 * label_bits, or NULL to spread every column over all of them. Columns of two or more edges are
 * judged. */
bl_status bl_protograph_read(const char *path, const char *mapping, size_t label_bits,
                             bl_arena *arena, bl_protograph *graph, bl_error *error);

#endif
