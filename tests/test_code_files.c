/* Parity-check matrices as programs and standards write them. */
#include "tests/support.h"

#define FAULTS SOURCE_DIR "/tests/data/faults/"
#define ARRAYS SOURCE_DIR "/tests/data/arrays/"

static const bl_code_options none;

static bl_status load(const char *path, bl_code_options options, const bl_ldpc **code)
{
    const bl_catalogue *names = catalogue();
    return bl_catalogue_code(names, path, &options, &arena, code, &error);
}

static const bl_ldpc *code_of(const char *path, bl_code_options options, const char *what)
{
    const bl_ldpc *code;
    if (load(path, options, &code) != BL_OK)
        FAIL("%s\n%s", error.message, what);
    return code;
}

static void check_refusal(const char *text, bl_code_options options, const char *words)
{
    const bl_ldpc *code;
    REFUSED(load(write_file("c.txt", text), options, &code), words);
}

/* Each word of one or two ones must fail the checks that it does in a matrix of shifts. That fixes
 * the columns' weights and overlaps, whatever the order of the checks. */
static void check_shifts(const bl_ldpc *code, const int *shifts, size_t rows, size_t columns,
                         size_t z, const char *what)
{
    if (code->n != columns * z)
        FAIL("n is %zu:\n%s", code->n, what);
    uint8_t *const word = NEW(uint8_t, code->n);
    for (size_t pair = 0; pair < code->n * code->n; pair++) {
        memset(word, 0, code->n);
        word[pair / code->n] = word[pair % code->n] = 1;
        size_t failed = 0;
        for (size_t check = 0; check < rows * z; check++) {
            const int *const row = shifts + check / z * columns;
            uint8_t sum = 0;
            for (size_t c = 0; c < columns; c++)
                sum ^= row[c] >= 0 && word[c * z + (check + (size_t)row[c]) % z];
            failed += sum;
        }
        if (bl_ldpc_failed_checks(code, word) != failed)
            FAIL("misread:\n%s", what);
    }
}

/* 101100, 110010 and 011001. */
static void check_small(const char *path, bl_code_options options, const char *what)
{
    static const int ones[] = {0, -1, 0, 0, -1, -1, 0, 0, -1, -1, 0, -1, -1, 0, 0, -1, -1, 0};
    const bl_ldpc *const code = code_of(path, options, what);
    check_shifts(code, ones, 3, 6, 1, what);
    assert_int_equal(code->k, 3);
}

TEST(a_matrix_in_any_language_is_the_same_code)
{
    static const char *const forms[] = {
        "1 0 1 1 0 0; 1 1 0 0 1 0; 0 1 1 0 0 1\n",
        "[1,0,1,1,0,0;1,1,0,0,1,0;0,1,1,0,0,1]",
        "H = sparse([1 0 1 ...\n 1 0 0\n1 1 0 0 1 0 % second\n0 1 1 0 0 1]);\n",
        "[[1,0,1,1,0,0],[1,1,0,0,1,0],[0,1,1,0,0,1]]",
        "[[1. 0. 1. 1.\n  0. 0.]\n [1. 1. 0. 0.\n  1. 0.]\n [0. 1. 1. 0.\n  0. 1.]]\n",
        "array([[1, 0, 1, 1, 0, 0],\n [1, 1, 0, 0, 1, 0],\n [0, 1, 1, 0, 0, 1]], dtype=uint8)",
        "[array([1, 0, 1, 1, 0, 0]), array([1, 1, 0, 0, 1, 0]), array([0, 1, 1, 0, 0, 1])]",
        "{\"code\": {\"n\": 6, \"H\": "
        "[[true,false,true,true,false,false],\n[1,1,0,0,1,0],[0,1,1,0,0,1]]}}",
        "#include <stdint.h>\nconst uint8_t H[M][N] = {\n{1,0,1,1,0,0}, // "
        "one\n{1,1,0,0,1,0},\n{0,1,1,0,0,1},\n};",
        "int H[3][6] = {1,0,1,1, 0,0,1,1,\n0,0,1,0, 0,1,1,0, 0,1};",
        "n = 6; H = [1 0 1 1 0 0 1 1 0 0 1 0 0 1 1 0 0 1];",
        "H = ['101100'; '110010'; '011001'];",
        "H =\n[1 0 1 1 0 0]\n[1 1 0 0 1 0]\n[0 1 1 0 0 1]\n",
        ",0,1,2,3,4,5\n0,1,0,1,1,0,0\n1,1,1,0,0,1,0\n2,0,1,1,0,0,1\n",
        "check,a,b,c,d,e,f\n1,1,0,1,1,0,0\n2,1,1,0,0,1,0\n3,0,1,1,0,0,1\n",
        "%%MatrixMarket matrix coordinate pattern general\n3 6 9\n3 6\n1 1\n2 1\n2 2\n3 2\n1 3\n3 "
        "3\n1 4\n2 5\n",
        "%%MatrixMarket matrix array real general\n3 "
        "6\n1\n1\n0\n0\n1\n1\n1\n0\n1\n1\n0\n0\n0\n1\n0\n0\n0\n1\n",
    };
    static const char *const paths[] = {
        FAULTS "matrix-on-one-line.txt",
        FAULTS "matrix-with-name.txt",
        FAULTS "matrix.mtx",
        ARRAYS "h-bool.npy",
        ARRAYS "h-fortran-big-endian.npy",
#ifdef BL_HAVE_MATIO
        ARRAYS "h-sparse.mat",
        ARRAYS "several.mat:H",
#endif
    };
    for (size_t f = 0; f < BL_COUNT(forms); f++)
        check_small(write_file("c.txt", forms[f]), none, forms[f]);
    for (size_t p = 0; p < BL_COUNT(paths); p++)
        check_small(paths[p], none, paths[p]);
    check_small(write_file("c.txt", "101100110010011001"),
                (bl_code_options){BL_FORM_DENSE, .length = 6}, "flat");
    assert_int_equal(code_of(write_file("c.txt", "[1 1 1 1]"), none, "one check")->k, 3);
}

TEST(a_matrix_with_two_readings_is_refused)
{
    static const char *const cases[][2] = {
        {"[1 0 1 1 0 0 1 1 0 0 1 0 0 1 1 0 0 1]", "give the code_format dense and the code_length"},
        {"1 1 0\n0 1 1\n1 0 1\n1 1 0\n", "4 checks of 3 bits, or the reverse?"},
        {"H = [1 0 1; 0 1 1]';", "c.txt:1: '';' is not understood"},
        {"H = [1 0 1; 0 1 1];\nH(1,2) = 1;\n", "c.txt:2: 'H(1,2) = 1;' is not understood"},
        {"H = [eye(2) [1; 1]];", "'eye(' is not understood"},
        {"H = [[1 0] [1]; [0 1] [1]];", "side by side"},
        {"H = 2*[1 0 1; 0 1 1];", "has a factor"},
        {"[[1 0 1 1]\n ...\n [0 1 1 0]]", "c.txt:2: '...' stands for numbers"},
        {"[[[1, 0], [1, 1]], [[0, 1], [1, 1]]]", "a list inside a row"},
        {"[[1, 0, 1],\n [0, 1]]", "c.txt:2: expected 3 columns but found 2"},
        {"1 0 1 1; 0 1 1 0\n1 1 0 0; 0 0 1 1\n", "c.txt:1: its semicolons may end rows"},
        {"1,,1,1\n,1,1,1\n", "c.txt:2: its empty cells"},
        {"G = [1 0 1; 0 1 1];", "may be a generator matrix"},
        {"G = [1 1 1];\nH = [1 0 1; 0 1 1];", "the arrays G, H; choose one"},
        {"0,1,2\n1,0,1\n0,1,1\n", "may only number the columns"},
        {"2 3 6\n1 2 5\n1 3 4\n", "such as checks"},
        {"%%MatrixMarket matrix coordinate real symmetric\n3 3 1\n2 1 1\n", "is not 'symmetric'"},
        {"%%MatrixMarket matrix coordinate real general\n2 3 2\n1 1 1\n", "cut short after 1 of 2"},
        {"%%MatrixMarket matrix coordinate real general\n2 3 2\n1 2 1\n1 2 1\n",
         "row 1 has column 2 twice"},
        {"%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 3\n", "'3' is neither 0 nor 1"},
    };
    for (size_t c = 0; c < BL_COUNT(cases); c++)
        check_refusal(cases[c][0], none, cases[c][1]);
    check_refusal("column,row,shift\n0,0,1\n1,0,0\n", (bl_code_options){.circulant_size = 4},
                  "the row, the column and then");
#ifdef BL_HAVE_MATIO
    const bl_ldpc *code;
    REFUSED(load(ARRAYS "h-octave-sparse-logical.mat", none, &code), "save it as double");
#endif
    check_refusal("1 1 1\n", (bl_code_options){.lifting = BL_LIFTING_MODULO}, "takes no lifting");
}

TEST(each_line_may_list_the_bits_of_a_check)
{
    const bl_code_options checks = {.form = BL_FORM_CHECKS};
    const bl_ldpc *code;
    REFUSED(load(FAULTS "one-check-a-line.txt", none, &code),
            "give the code_format, such as checks");
    check_small(FAULTS "one-check-a-line.txt", checks, "from 1");
    check_small(write_file("c.txt", "[[0, 2, 3], [0, 4, 1], [1, 2, 5]]"), checks, "from 0");
    check_refusal("1 3 4 0\n1 2 5 0\n2 3 6 0\n", checks, "padded or plain");
    check_small("c.txt", (bl_code_options){BL_FORM_CHECKS, .rows = BL_ROWS_PADDED}, "padded");
    check_refusal("3 1 3 4\n3 1 2 5\n3 2 3 6\n", checks, "give the code_rows counted or plain");
    check_small("c.txt", (bl_code_options){BL_FORM_CHECKS, .rows = BL_ROWS_COUNTED}, "counted");
    check_refusal("5: 1 3 4\n6: 1 2 5\n", checks, "'5:' is not understood");
}

static void check_same_code(const bl_ldpc *a, const bl_ldpc *b)
{
    assert_int_equal(a->k, b->k);
    assert_int_equal(a->layers, b->layers);
    assert_memory_equal(a->layer_start, b->layer_start, (a->layers + 1) * sizeof(size_t));
    assert_memory_equal(a->circulants, b->circulants,
                        a->layer_start[a->layers] * sizeof(bl_circulant));
}

TEST(counts_and_padding_are_no_addresses)
{
    const bl_code_options bare = {.length = 1440},
                          counted = {.length = 1440, .rows = BL_ROWS_COUNTED};
    const bl_ldpc *const plain = code_of(FAULTS "addresses-plain.txt", bare, "plain"), *code;
    REFUSED(load(FAULTS "addresses-count-first.txt", bare, &code),
            "give the code_rows counted or plain");
    check_same_code(code_of(FAULTS "addresses-count-first.txt", counted, "counted"), plain);
    static const struct {
        const char *text;
        bl_code_rows rows;
    } forms[] = {{"int t[2][4] = {{3, 11, 250, 601}, {2, 47, 388, 0}};", BL_ROWS_COUNTED},
                 {"3 11 250 601 2 47 388", BL_ROWS_COUNTED},
                 {"11 250 601\n47 388 0\n", BL_ROWS_PADDED},
                 {"11 250 601\n47 388 -1\n", BL_ROWS_AUTO},
                 {"[[11, 250, 601], [47, 388]]", BL_ROWS_AUTO}};
    for (size_t f = 0; f < BL_COUNT(forms); f++) {
        const bl_code_options options = {.length = 1440, .rows = forms[f].rows};
        check_same_code(code_of(write_file("c.txt", forms[f].text), options, forms[f].text), plain);
        if (forms[f].rows != BL_ROWS_AUTO)
            REFUSED(load("c.txt", bare, &code), "give the code_rows");
    }
    check_same_code(code_of(write_file("c.txt", "N = 1440\nt = [11 250 601; 47 388]"), none, "N"),
                    plain);
    check_refusal("11 250 601\n47 388\n", counted, "c.txt:1: 11 is not the count");
}

TEST(shifts_are_fitted_to_the_circulant_size)
{
    static const int wrapped[] = {1, 2, -1, 0, -1, -1, 2, -1, 3, 0, 0, -1, -1, 1, 2, -1, 0, 0};
    check_shifts(code_of(FAULTS "shifts-above-z.qc", none, "qc"), wrapped, 3, 6, 4, "qc");
    static const char *const forms[] = {
        "1 2 NaN 0 NaN NaN\n2 nan 3 0 0 nan\nNaN 1 2 NaN 0 0\n",
        "Z = 4;\nB = [1 2 -1 0 -1 -1; 2 -1 3 0 0 -1; -1 1 2 -1 0 0];",
        "[[1,2,null,0,null,null],[2,null,3,0,0,null],[null,1,2,null,0,0]]",
        ",0,1,2,3,4,5\n0,1,2,-1,0,-1,-1\n1,2,-1,3,0,0,-1\n2,-1,1,2,-1,0,0\n"};
    for (size_t f = 0; f < BL_COUNT(forms); f++) {
        const bl_code_options options = {.circulant_size = *forms[f] == 'Z' ? 0 : 4};
        check_shifts(code_of(write_file("c.txt", forms[f]), options, forms[f]), wrapped, 3, 6, 4,
                     forms[f]);
    }
    check_refusal("1,,2,0\n,3,1,0\n", (bl_code_options){.circulant_size = 4}, "write -1 in them");

    check_refusal("94 25 0 -1\n47 73 0 0\n", (bl_code_options){.circulant_size = 8},
                  "give the lifting");
    check_shifts(code_of("c.txt",
                         (bl_code_options){.circulant_size = 8, .lifting = BL_LIFTING_MODULO},
                         "modulo"),
                 (int[]){6, 1, 0, -1, 7, 1, 0, 0}, 2, 4, 8, "modulo");
    check_shifts(code_of("c.txt",
                         (bl_code_options){.circulant_size = 8, .lifting = BL_LIFTING_SCALED},
                         "scaled"),
                 (int[]){7, 2, 0, -1, 3, 6, 0, 0}, 2, 4, 8, "scaled");
}

TEST(a_list_of_shifts_has_sets)
{
    static const int by_set[2][8] = {{1, 3, 0, -1, 2, -1, 0, 0}, {2, 0, 0, -1, 1, -1, 0, 0}};
    const bl_ldpc *code;
    REFUSED(load(FAULTS "shifts-by-set.csv", none, &code), "needs the circulant_size");
    REFUSED(load(FAULTS "shifts-by-set.csv", (bl_code_options){.circulant_size = 4}, &code),
            "give the shift_set, from 0 to 1");
    for (unsigned set = 0; set < 2; set++)
        check_shifts(code_of(FAULTS "shifts-by-set.csv",
                             (bl_code_options){.circulant_size = 4, .shift_set = set + 1}, "set"),
                     by_set[set], 2, 4, 4, "set");

    /* In NR, 10 is a size of set 2, and 14 of set 3. */
    write_file("c.txt",
               "Row index,Column index,Set index\n,,0,1,2,3,4,5,6,7\n0,0,0,0,13,19,0,0,0,0\n"
               ",1,1,1,4,2,1,1,1,1\n,2,0,0,0,0,0,0,0,0\n1,0,0,0,7,1,0,0,0,0\n,1,0,0,0,0,0,0,0,0\n"
               ",3,0,0,0,0,0,0,0,0\n");
    check_shifts(code_of("c.txt", (bl_code_options){.circulant_size = 10}, "10"),
                 (int[]){3, 4, 0, -1, 7, 0, -1, 0}, 2, 4, 10, "10");
    check_shifts(code_of("c.txt", (bl_code_options){.circulant_size = 14}, "14"),
                 (int[]){5, 2, 0, -1, 1, 0, -1, 0}, 2, 4, 14, "14");
    REFUSED(load("c.txt", (bl_code_options){.circulant_size = 17}, &code), "give the shift_set");
}

/* A code that is kept from one point to the next would give both the first one's checksum. */
TEST(a_swept_option_reads_the_file_again)
{
    static const char *const sweeps[] = {
        "code=" FAULTS "shifts-by-set.csv circulant_size=4 shift_set=0,1",
        "code=" FAULTS "shifts-above-z.qc lifting=modulo,scaled",
        "code=" FAULTS "addresses-count-first.txt code_length=1440 code_rows=counted,plain"};
    for (size_t s = 0; s < BL_COUNT(sweeps); s++) {
        const bl_results *r =
            job("simulate", "%s constellation=bpsk ebn0=3 max_frames=1", sweeps[s]);
        assert_string_not_equal(bl_results_text(r, 0, "code_checksum"),
                                bl_results_text(r, 1, "code_checksum"));
    }
}

#define LAST_CHECKS "1 1 0 0 1 0\n0 1 1 0 0 1\n"
#define CHECKS "1 0 1 1 0 0\n" LAST_CHECKS
#define LAST_LAYERS "2 -1 3 0 0 -1\n-1 1 2 -1 0 0\n"
#define LAYERS "1 2 -1 0 -1 -1\n" LAST_LAYERS

static const bl_code_options by_four = {.circulant_size = 4}, as_addresses = {.length = 1440};

static void check_layers(const char *text, bl_code_options options)
{
    static const int shifts[] = {1, 2, -1, 0, -1, -1, 2, -1, 3, 0, 0, -1, -1, 1, 2, -1, 0, 0};
    check_shifts(code_of(write_file("c.txt", text), options, text), shifts, 3, 6, 4, text);
}

static void check_addresses(const char *text, bl_code_options options)
{
    check_same_code(code_of(write_file("c.txt", text), options, text),
                    code_of(FAULTS "addresses-plain.txt", as_addresses, "plain"));
}

TEST(a_first_row_is_never_taken_for_a_title)
{
    static const char *const forms[] = {"1 0 1 1 0 0 % check one\n" LAST_CHECKS,
                                        "1 0 1 1 0 0 // first parity check\n" LAST_CHECKS,
                                        "(6,3) code\n" CHECKS,
                                        "Parity check matrix of my code\n" CHECKS,
                                        "3 x 6 matrix\n" CHECKS,
                                        "Made on Mon Jan 5 12:30:45 2024\n" CHECKS};
    for (size_t f = 0; f < BL_COUNT(forms); f++)
        check_small(write_file("c.txt", forms[f]), none, forms[f]);
    check_addresses("11 250 601 % first group\n47 388\n", as_addresses);
    check_addresses("1440 bits, 720 information bits\n11 250 601\n47 388\n", as_addresses);
    check_layers("n 24 k 12 Z 4\n" LAYERS, (bl_code_options){BL_FORM_SHIFTS, .circulant_size = 4});

    check_refusal("H = 101100\n    110010\n    011001\n", none,
                  "c.txt:1: 'H = 101100' may be a row");
    check_refusal("first parity check: " CHECKS, none, "may be a row");
    check_refusal("1 x x 0 x 1\n" LAST_LAYERS, by_four, "may be a row");
    check_refusal("NA 1 NA NA NA 0\n" LAST_LAYERS, by_four, "may be a row");
    check_refusal("11 25O 601\n47 388\n", as_addresses, "may be a row");
}

TEST(a_flat_list_takes_no_shape_from_its_lines)
{
#define BITS "1,0,1,1,0,0,1,1,0,\n0,1,0,0,1,1,0,0,1"
    static const char *const lists[] = {"int H[M][N] = {" BITS "};", "int H[3*6] = {" BITS "};",
                                        "np.array([" BITS "])"};
    for (size_t l = 0; l < BL_COUNT(lists); l++) {
        check_refusal(lists[l], none, "give the code_format dense and the code_length");
        check_small("c.txt", (bl_code_options){.length = 6}, lists[l]);
    }
    check_small(write_file("c.txt", "{\"rows\":3,\"cols\":6,\"data\":[" BITS "]}"), none, "cols");
    check_small(write_file("c.txt", "#define N 6 // bits\nint H[M][N] = {" BITS "};"), none,
                "macro");
    check_small(write_file("c.txt", "[" CHECKS "]"), none, "MATLAB");
    check_refusal("[1. 0. 1. 1. 0. 0. 1. 1. 0. 0. 1. 0. 0. 1. 1. 0. 0. 1. 1. 0. 1. 1. 0. 0.\n"
                  " 1. 1. 0. 0. 1. 0. 0. 1. 1. 0. 0. 1. 1. 0. 1. 1. 0. 0. 1. 1. 0. 0. 1. 1.]\n",
                  none, "one list of 48 numbers");

    const char *const shifts = "int H[] = {1,2,-1,0,-1,-1,2,-1,3,0,0,-1,-1,1,2,-1,0,0};";
    check_refusal(shifts, by_four, "give the code_format shifts and the code_length");
    check_layers(shifts, (bl_code_options){BL_FORM_SHIFTS, .circulant_size = 4, .length = 24});
    check_refusal("int t[] = {11, 250, 601, 47, 388};", as_addresses, "this is one list");
    check_addresses("int t[] = {11, 250, 601,\n47, 388};",
                    (bl_code_options){.length = 1440, .rows = BL_ROWS_PLAIN});
}

TEST(a_column_that_the_header_sets_apart_is_no_part_of_the_code)
{
#define COUNTED "0,1,2,-1,0,-1,-1\n1,2,-1,3,0,0,-1\n2,-1,1,2,-1,0,0\n"
    check_layers("Row index,c0,c1,c2,c3,c4,c5\n" COUNTED, by_four);
    check_layers("layer,a,b,c,d,e,f\n" COUNTED, by_four);
    check_layers("# row c0 c1 c2 c3 c4 c5\n" COUNTED, by_four);
    check_addresses("group,a1,a2,a3\n0,11,250,601\n1,47,388\n", as_addresses);
    check_shifts(
        code_of(write_file("c.txt", "i,j,shift\n0,0,1\n0,1,2\n0,3,0\n1,0,2\n1,2,3\n1,3,0\n"),
                by_four, "list"),
        (int[]){1, 2, -1, 0, 2, -1, 3, 0}, 2, 4, 4, "list");
    static const char *const cases[][2] = {
        {"l,c0,c1,c2,c3,c4,c5\n" COUNTED, "c.txt:1: 'l' in the header is not understood"},
        {"c0,c1,c2,degree\n1,2,0,3\n-1,3,0,2\n", "'degree' in the header"},
        {"V1 V2 V3 V4 V5 V6\n" COUNTED, "the first column may number the rows"},
        {"layer shifts\n" COUNTED, "the first column may number the rows"},
        {"row,c0,c1,c2\n2,1,2,0\n3,-1,3,0\n", "does not count the rows"},
        {"c0,c1,c2,c3\n1,x,2,0\n-1,x,3,0\n", "the column c1 does not hold"},
        {"0 0 1\n0 1 2\n0 3 0\n1 0 2\n", "16 checks of 12 bits"}};
    for (size_t c = 0; c < BL_COUNT(cases); c++)
        check_refusal(cases[c][0], by_four, cases[c][1]);
    assert_int_equal(code_of(write_file("c.txt", "Check matrix\n" COUNTED), by_four, "title")->n,
                     28);
}

TEST(names_and_stated_sizes_must_agree_with_the_matrix)
{
    static const char *const generators[] = {"generator_matrix = [" CHECKS "]",
                                             "Gsys = [" CHECKS "]", "G =\n\n" CHECKS,
                                             "Generator matrix, by me\n" CHECKS};
    for (size_t g = 0; g < BL_COUNT(generators); g++)
        check_refusal(generators[g], none, "may be a generator matrix");
    check_small("c.txt:1", none, "chosen");
    static const char *const forms[] = {"# R. G. Gallager's code\n" CHECKS,
                                        "% from the generator matrix\nH = [" CHECKS "]",
                                        "n = 6\nk = 3\n" CHECKS, "Z = 2\nH = [" CHECKS "]"};
    for (size_t f = 0; f < BL_COUNT(forms); f++)
        check_small(write_file("c.txt", forms[f]), none, forms[f]);

    check_refusal("n = 7\nk = 4\nH = [" CHECKS "]", none, "it states that n is 7, not 6");
    check_refusal("k = 4\n" CHECKS, none, "it states that k is 4, not 3");
    check_refusal("Z = 8\nH = [" LAYERS "]", by_four, "it states that Z is 8, not 4");
    check_refusal("Z = 8\n" LAYERS, by_four, "it states that Z is 8, not 4");
    check_layers("Z = 8\n" LAYERS,
                 (bl_code_options){.circulant_size = 4, .lifting = BL_LIFTING_MODULO});
    check_layers("N = 6; K = 3; Z = 4;\nB = [" LAYERS "]", none);
    check_shifts(code_of(write_file("c.txt", "Z = 3\nH = [0 0 0\n0 1 2]"), none, "array code"),
                 (int[]){0, 0, 0, 0, 1, 2}, 2, 3, 3, "array code");
}

int main(void)
{
    RUN(T(a_matrix_in_any_language_is_the_same_code), T(a_matrix_with_two_readings_is_refused),
        T(each_line_may_list_the_bits_of_a_check), T(counts_and_padding_are_no_addresses),
        T(shifts_are_fitted_to_the_circulant_size), T(a_list_of_shifts_has_sets),
        T(a_swept_option_reads_the_file_again), T(a_first_row_is_never_taken_for_a_title),
        T(a_flat_list_takes_no_shape_from_its_lines),
        T(a_column_that_the_header_sets_apart_is_no_part_of_the_code),
        T(names_and_stated_sizes_must_agree_with_the_matrix));
}
