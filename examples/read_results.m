function [esn0, fer] = read_results(path)
% READ_RESULTS  Prints and returns the error rates in a simulation's file, in MATLAB or Octave.
if exist('h5read')
    esn0 = h5read(path, '/results/esn0_db');
    fer = h5read(path, '/results/fer');
else
    % Octave's load takes each group as a struct. It cannot read a file whose text is not all ASCII.
    file = load('-hdf5', path);
    esn0 = file.results.esn0_db(:);
    fer = file.results.fer(:);
end
fprintf('%g dB: FER %g\n', [esn0, fer]');
end
