// itpp TABLE ESN0: frames per CPU-second of IT++'s sum-product decoder on a DVB code of data/ldpc/,
// with the BPSK link that equals QPSK at this Es/N0. It sends the all-zero word, so IT++ is not
// charged for encoding.
#include <itpp/itcomm.h>

#include <cmath>
#include <ctime>
#include <fstream>
#include <iostream>
#include <sstream>
#include <string>

static itpp::LDPC_Parity read_table(std::istream &file)
{
    std::string line;
    int header[3], given = 0; // n, k, q
    while (given < 3 && std::getline(file, line))
        if (!line.empty() && line[0] != '#')
            header[given++] = std::stoi(line.substr(line.find_first_of(" \t")));
    const int n = header[0], k = header[1], checks = n - k;
    itpp::LDPC_Parity h(checks, n);
    for (int first = 0; std::getline(file, line); first += 360) {
        std::istringstream addresses(line);
        for (int address; addresses >> address;)
            for (int e = 0; e < 360; e++)
                h.set((address + e * header[2]) % checks, first + e, 1);
    }
    for (int check = 0; check < checks; check++)
        for (int bit = std::max(check - 1, 0); bit <= check; bit++)
            h.set(check, k + bit, 1);
    return h;
}

int main(int count, char **arguments)
{
    if (count != 3)
        return 2;
    std::ifstream file(arguments[1]);
    const itpp::LDPC_Parity h = read_table(file);
    itpp::LDPC_Code code(&h, nullptr, false);
    code.set_exit_conditions(50);
    const double variance = std::pow(10, -std::stod(arguments[2]) / 10);
    const int frames = 8;
    const std::clock_t start = std::clock();
    for (int frame = 0; frame < frames; frame++) {
        const itpp::vec received = 1 + std::sqrt(variance) * itpp::randn(h.get_nvar());
        itpp::QLLRvec decoded;
        if (code.bp_decode(code.get_llrcalc().to_qllr(2 / variance * received), decoded) < 0)
            std::cerr << "itpp: a frame failed\n";
    }
    std::cout << frames * double(CLOCKS_PER_SEC) / double(std::clock() - start) << "\n";
}
