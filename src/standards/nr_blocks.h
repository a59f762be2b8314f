/* The sizes of NR's transport blocks (TS 38.214, clause 5.1.3) and code blocks (TS 38.212, clauses
 * 5.2.2 and 7.2), and their LDPC codes (clause 5.3.2). */
#ifndef BL_STANDARDS_NR_BLOCKS_H
#define BL_STANDARDS_NR_BLOCKS_H

#include "fec/crc.h"
#include "fec/ldpc.h"

#define BL_NR_MOST_COLUMNS 68

typedef struct {
    size_t bits; /* Qm */
    double rate;
} bl_nr_mcs;

/* A message begins with "mcs: ". */
bl_status bl_nr_find_mcs(size_t table, double index, bl_nr_mcs *out, bl_error *error);

/* What a transport block is sent in. */
typedef struct {
    size_t resource_blocks, data_cells, layers;
} bl_nr_allocation;

bl_status bl_nr_payload_bits(bl_nr_mcs mcs, bl_nr_allocation allocation, size_t *out,
                             bl_error *error);

/* A base graph, lifted. */
typedef struct {
    size_t number, z;
    size_t information_columns, columns;
} bl_nr_graph;

bl_nr_graph bl_nr_graph_of(size_t number, size_t z);

typedef struct {
    bl_nr_graph graph;
    size_t count;
    size_t bits; /* K': in each block, with its CRC and without the fillers */
    bl_crc_kind of_all,
        of_each; /* the transport block's CRC, and each block's if they are several */
} bl_nr_blocks;

/* Without CRCs the payload must fit one block. A message begins with "payload_bits: ". */
bl_status bl_nr_segment(size_t payload_bits, double target_rate, bool has_crc, bl_nr_blocks *out,
                        bl_error *error);

/* Makes the code without the columns of degree 1 that are not `is_sent`, and without their rows.
 * `places` gets the place in it of each column that is kept. */
bl_status bl_nr_create_code(bl_nr_graph graph, const bool is_sent[BL_NR_MOST_COLUMNS],
                            bl_arena *arena, size_t places[BL_NR_MOST_COLUMNS], const bl_ldpc **out,
                            bl_error *error);

#endif
