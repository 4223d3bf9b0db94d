"""Training the runtime's trees and networks."""
